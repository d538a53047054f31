/**
 * Call it only under the label `ASSERT:`. Tests run the source, where it is checked; the build drops
 * every statement with that label. So a condition must have no effect, not even on the budget.
 */
export function invariant(holds: boolean, claim: string): void {
  if (!holds) throw new Error(`broken invariant: ${claim}`);
}
