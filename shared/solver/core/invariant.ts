/**
 * Call this only under the label `ASSERT:`. The build drops every statement with that label, so only tests that run the
 * source check it. A condition must therefore have no side effect, not even on the budget.
 */
export function invariant(holds: boolean, claim: string): void {
  if (!holds) throw new Error(`broken invariant: ${claim}`);
}
