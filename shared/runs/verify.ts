import { isAnswered } from "../cases/index.js";
import { ProblemSyntaxError, parseProblem, unifierCheckFor } from "../notation/index.js";
import { unifierSchema } from "../protocol/index.js";
import { append, countsByHeight } from "../solver/index.js";
import { disagreements } from "./compare/engines.js";
import type { StoredRow } from "./format.js";
import { caseKey, digestOf } from "./keys.js";
import { DamageError, type RunFolder } from "./reader.js";
import { faultsOfDecisions } from "./verify-decisions.js";

export interface Verification {
  cases: number;
  unifiers: number;
  witnesses: number;
  /** Cases that were only counted or decided, and so have no set to check. */
  countedOnly: number;
  unanswered: number;
  faults: number;
}

/** Checks that every stored unifier is one, within its κ and stored once, and that counts and engines agree. */
export function verify(folder: RunFolder, onFault: (message: string) => void): Verification {
  const totals: Verification = { cases: 0, unifiers: 0, witnesses: 0, countedOnly: 0, unanswered: 0, faults: 0 };
  const fail = (message: string): void => {
    totals.faults++;
    onFault(message);
  };
  const seen = new Set<string>();
  try {
    for (const sweep of folder.sweeps()) {
      for (const row of sweep) {
        const key = caseKey(row);
        if (seen.has(key)) fail(`${row.id}: it has a row twice`);
        seen.add(key);
      }
      totals.cases += sweep.length;
      totals.unanswered += sweep.filter((row) => !isAnswered(row)).length;
      totals.countedOnly += sweep.filter((row) => row.stored === undefined).length;
      totals.witnesses += sweep.filter((row) => row.witness !== undefined).length;
      for (const message of faultsOfDecisions(sweep, folder.manifest.finished)) fail(message);
      for (const rows of bySolve(sweep)) totals.unifiers += verifySolve(folder, rows, fail);
    }
    // Comparing takes for granted that every line is a unifier.
    if (totals.faults === 0) for (const message of disagreements(folder)) fail(message);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    fail(error.message);
  }
  return totals;
}

/** Groups the rows that share their stored unifiers, so that each is checked once. */
function bySolve(sweep: readonly StoredRow[]): Iterable<StoredRow[]> {
  const groups = new Map<string, StoredRow[]>();
  for (const row of sweep) {
    if (row.stored === undefined) continue;
    const key = JSON.stringify([row.derivedFrom ?? row.kappa, row.problem, row.vars, row.stored]);
    append(groups, key, row);
  }
  return groups.values();
}

function verifySolve(folder: RunFolder, rows: readonly StoredRow[], fail: (message: string) => void): number {
  const { id, stored = [], kappa, derivedFrom: solvedAt = kappa } = rows[0];
  const heights = new Map<number, number>();
  const digests = new Set<string>();
  let checked = 0;
  try {
    const check = unifierCheckFor(parseProblem(rows[0]));
    for (const line of folder.linesOf(stored)) {
      checked++;
      const printed = unifierSchema.safeParse(parseOrNull(line)).data;
      let fault = printed === undefined ? "it is not in the form of a unifier" : check(printed, solvedAt);
      const distinct = digests.size;
      if (digests.add(digestOf(line)).size === distinct) fault ??= "it is stored twice";
      if (fault !== null) fail(`${id} at κ = ${solvedAt}: ${fault}: ${line.slice(0, 200)}`);
      if (printed !== undefined) heights.set(printed.height, (heights.get(printed.height) ?? 0) + 1);
    }
  } catch (error) {
    if (!(error instanceof DamageError || error instanceof ProblemSyntaxError)) throw error;
    fail(`${id}: ${error.message}`);
    return checked;
  }
  const counts = countsByHeight(
    [...heights],
    rows.map((row) => row.kappa),
  );
  for (const [index, row] of rows.entries()) {
    if (!isAnswered(row) || (row.count === counts[index] && (row.count === "0") === (row.status === "not-unifiable")))
      continue;
    fail(
      `${id} at κ = ${row.kappa}: it is ${row.status} with count ${row.count}, but ${counts[index]} unifiers are stored`,
    );
  }
  return checked;
}

function parseOrNull(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return null;
  }
}
