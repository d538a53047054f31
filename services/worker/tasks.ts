/** The sweeps that a job works on. A worker and its solver processes both need these. */

import type { NamedEntry } from "../../shared/cases/index.js";
import { writtenProblemOf } from "../../shared/notation/index.js";
import type { Assignment, SweepTask } from "../../shared/protocol/index.js";
import { addResults, EMPTY_RESULT, type EngineName, type SolveResult } from "../../shared/solver/index.js";
import { advance, type Slice, type Sweep, type Transition } from "../../shared/sweeps/index.js";

export function taskOfEntry(entry: NamedEntry, sweepIndex: number, engine: EngineName): SweepTask {
  return { id: String(sweepIndex), ...writtenProblemOf(entry), kappas: entry.kappas, engine };
}

/** Advances the sweep if this slice is the last of its stage. It is null if other jobs must finish the stage. */
export function transitionAfter(
  { job, usage }: Assignment,
  sweep: Sweep,
  { result, frontiers }: Pick<Slice, "result" | "frontiers">,
  hasPrinted: boolean,
): Transition | null {
  if (job.kind === "branch" || frontiers.length > 0) return null;
  if (job.kind !== "merge") return advance(sweep, job.settings, result, hasPrinted);
  const earlierSlices: SolveResult = { ...EMPTY_RESULT, ...usage, ...job.known };
  return advance(sweep, job.settings, addResults(earlierSlices, result), true);
}
