import { canonicaliserFor, parseProblem } from "../../notation/index.js";
import { bindingsAsText } from "../../solver/index.js";
import type { StoredRow } from "../format.js";
import { digestOf } from "../keys.js";
import type { RunFolder } from "../reader.js";

/** One of two cases that are being compared. */
interface Side {
  /** What to call the case in a message. */
  readonly label: string;
  readonly folder: RunFolder;
  readonly row: StoredRow;
}

/** Names a unifier that only one of two cases has, up to renaming and ACh. Null if the sets are equal or not stored. */
export function findDifference(a: Side, b: Side): string | null {
  if (a.row.stored === undefined || b.row.stored === undefined) return null;
  // Usually the two sets are equal as text, and nothing needs parsing.
  if (firstDifference(a, b, () => (line) => line) === null) return null;
  const difference = firstDifference(a, b, (row) => {
    const canonicalText = canonicaliserFor(parseProblem(row));
    return (line) => canonicalText(JSON.parse(line));
  });
  return difference && `only ${difference.side.label} has ${bindingsAsText(JSON.parse(difference.line).unifier)}`;
}

/**
 * Whether each row of `pair` comes from the same stage as its side's row in `next`, the pair at the next larger κ.
 * The sets of `pair` are then the lower parts of the sets of `next`, and need no comparison of their own.
 */
export function sharesStages(pair: readonly StoredRow[], next: readonly StoredRow[] | undefined): boolean {
  const solvedAt = ({ derivedFrom, kappa }: StoredRow): number => derivedFrom ?? kappa;
  return next !== undefined && pair.every((row, side) => solvedAt(row) === solvedAt(next[side]));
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
