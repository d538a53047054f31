import { isAnswered } from "../../cases/index.js";
import type { StoredRow } from "../format.js";
import type { RunFolder } from "../reader.js";
import { findDifference, sharesStages } from "./difference.js";

/** One message for each problem on which two engines disagree. It names the least κ at which they do. */
export function* disagreements(folder: RunFolder): Generator<string> {
  let previous: StoredRow[] | undefined;
  for (const sweep of folder.sweeps()) {
    const message = previous?.[0].id === sweep[0].id ? compareSweeps(folder, previous, sweep) : null;
    if (message !== null) yield message;
    previous = sweep;
  }
}

function compareSweeps(folder: RunFolder, first: readonly StoredRow[], second: readonly StoredRow[]): string | null {
  const answered = new Map(second.filter(isAnswered).map((row) => [row.kappa, row]));
  const pairs = first.filter(isAnswered).flatMap((row) => {
    const other = answered.get(row.kappa);
    return other === undefined ? [] : [[row, other]];
  });
  for (const [index, [a, b]] of pairs.entries()) {
    if (a.count === null || b.count === null) {
      if (a.unifiable === b.unifiable) continue;
      return `${a.id} at κ = ${a.kappa}: the engines disagree (${a.engine} says ${a.status}, ${b.engine} says ${b.status})`;
    }
    if (a.count === b.count && sharesStages(pairs[index], pairs[index + 1])) continue;
    const difference = findDifference({ label: a.engine, folder, row: a }, { label: b.engine, folder, row: b });
    if (difference === null && a.count === b.count) continue;
    const counts = `${a.engine} has ${a.count}, ${b.engine} has ${b.count}`;
    return `${a.id} at κ = ${a.kappa}: the engines disagree (${counts}); ${difference ?? "run it without --count to see a unifier"}`;
  }
  return null;
}
