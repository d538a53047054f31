import { isAnswered } from "../cases/index.js";
import { ProblemSyntaxError, parseProblem, unifierCheckFor } from "../notation/index.js";
import type { StoredRow } from "./format.js";

/** Checks the witnesses of a sweep, and that its rows agree on where the unifiers begin. A no has no such proof. */
export function* faultsOfDecisions(sweep: readonly StoredRow[], isWhole: boolean): Generator<string> {
  const firstYes = sweep.find(({ unifiable }) => unifiable === true);
  const least = sweep.find(({ leastKappa }) => leastKappa !== undefined)?.leastKappa;
  let hasWitness = !isWhole;
  for (const row of sweep) {
    hasWitness ||= row.witness !== undefined;
    const fault = faultOfWitness(row) ?? contradictionIn(row, firstYes?.kappa, least);
    const isBare = row.status === "unifiable" && row.count === null && !hasWitness;
    hasWitness ||= isBare;
    if (fault !== null || isBare)
      yield `${row.id} at κ = ${row.kappa}: ${fault ?? "it is unifiable, but has no witness"}`;
  }
}

function faultOfWitness(row: StoredRow): string | null {
  const { kappa, witness, leastKappa = 0, unifiable } = row;
  if (witness === undefined) return null;
  try {
    const fault = unifierCheckFor(parseProblem(row))(witness, kappa);
    if (fault !== null) return `its witness is none: ${fault}`;
  } catch (error) {
    if (error instanceof ProblemSyntaxError) return error.message;
    throw error;
  }
  if (witness.height < leastKappa) return `its witness is lower than the least κ, ${leastKappa}`;
  return unifiable ? null : "it has a witness, but does not say that it is unifiable";
}

function contradictionIn(row: StoredRow, firstYes: number | undefined, least: number | undefined): string | null {
  const { kappa, status, unifiable, count, saturated, leastKappa = least } = row;
  if (isAnswered(row) && unifiable !== (status === "unifiable"))
    return `it is ${status}, but unifiable is ${unifiable}`;
  if (count !== null && unifiable !== (count !== "0")) return `its count is ${count}, but unifiable is ${unifiable}`;
  if (unifiable === false && firstYes !== undefined && (firstYes < kappa || saturated))
    return `it says no${saturated ? " for every κ" : ""}, but κ = ${firstYes} says yes`;
  const fitsLeast = least === undefined || unifiable === null || unifiable === kappa >= least;
  return fitsLeast && leastKappa === least ? null : `it does not fit the least κ, ${least}`;
}
