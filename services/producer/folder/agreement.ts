import { createHash } from "node:crypto";
import { bindingsAsText, Canonicaliser, isAnswered, type PrintedUnifier } from "../../../shared/solver/index.js";
import type { StoredRow } from "./format.js";
import type { RunFolder } from "./reader.js";

/** For each problem on which two engines disagree, one message, on the least κ where they do. */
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
  const solvesOf = (pair: StoredRow[] | undefined): string => String(pair?.map((row) => row.derivedFrom ?? row.kappa));
  for (const [index, [a, b]] of pairs.entries()) {
    // Sets that agree at one κ agree at the smaller ones that come from the same two solves.
    if (a.count === b.count && solvesOf(pairs[index]) === solvesOf(pairs[index + 1])) continue;
    const witness = a.stored === undefined ? null : findWitness(folder, a, b);
    if (witness === null && a.count === b.count) continue;
    const counts = `${a.engine} has ${a.count}, ${b.engine} has ${b.count}`;
    return `${a.id} at κ = ${a.kappa}: the engines disagree (${counts}); ${witness ?? "run it without --count to see a unifier"}`;
  }
  return null;
}

/** Names a unifier that only one of two cases has, up to renaming and ACh. */
function findWitness(folder: RunFolder, a: StoredRow, b: StoredRow): string | null {
  const canonicaliser = new Canonicaliser(a.problem, a.vars);
  const digestOf = (line: string): string =>
    createHash("sha1")
      .update(canonicaliser.textOf(JSON.parse(line)))
      .digest("binary");
  const only = (row: StoredRow, line: string): string =>
    `only ${row.engine} has ${bindingsAsText((JSON.parse(line) as PrintedUnifier).unifier)}`;
  const unmatched = new Set<string>();
  for (const line of folder.unifiers(a)) unmatched.add(digestOf(line));
  for (const line of folder.unifiers(b)) if (!unmatched.delete(digestOf(line))) return only(b, line);
  if (unmatched.size > 0)
    for (const line of folder.unifiers(a)) if (unmatched.has(digestOf(line))) return only(a, line);
  return null;
}
