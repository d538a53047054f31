import { canonicaliserFor, parseProblem } from "../../notation/index.js";
import { bindingsAsText } from "../../solver/index.js";
import type { StoredRow } from "../format.js";
import { digestOf } from "../keys.js";
import type { RunFolder } from "../reader.js";

export interface Side {
  /** What to call it in a message. */
  readonly label: string;
  readonly folder: RunFolder;
  readonly row: StoredRow;
}

/** Names a unifier that only one of two cases has, up to renaming and ACh. Null if there is none. */
export function findDifference(a: Side, b: Side): string | null {
  // Mostly the very lines are the same, and nothing needs parsing.
  if (firstDifference(a, b, () => (line) => line) === null) return null;
  const difference = firstDifference(a, b, (row) => {
    const canonicaliser = canonicaliserFor(parseProblem(row));
    return (line) => canonicaliser.textOf(JSON.parse(line));
  });
  return difference && `only ${difference.side.label} has ${bindingsAsText(JSON.parse(difference.line).unifier)}`;
}

/** Sets that agree at one κ agree at the smaller ones that come from the same two solves. */
export function sharesSolves(pair: readonly StoredRow[], next: readonly StoredRow[] | undefined): boolean {
  return pair.every(
    (row, side) =>
      next !== undefined && (row.derivedFrom ?? row.kappa) === (next[side].derivedFrom ?? next[side].kappa),
  );
}

function firstDifference(
  a: Side,
  b: Side,
  keyFor: (row: StoredRow) => (line: string) => string,
): { side: Side; line: string } | null {
  function* digests({ folder, row }: Side): Generator<[digest: string, line: string]> {
    const keyOf = keyFor(row);
    for (const line of folder.unifiers(row)) yield [digestOf(keyOf(line)), line];
  }
  const unmatched = new Set<string>();
  for (const [digest] of digests(a)) unmatched.add(digest);
  for (const [digest, line] of digests(b)) if (!unmatched.delete(digest)) return { side: b, line };
  if (unmatched.size > 0) for (const [digest, line] of digests(a)) if (unmatched.has(digest)) return { side: a, line };
  return null;
}
