/** The two ways to ask whether one κ has a unifier. Each gives what it proved, or null if it gave up. */

import { heightUnder, WithinKappa } from "../ach/arithmetic/within.js";
import { Checker, type PrintedUnifier } from "../ach/unifiers/checker.js";
import type { Unifier, UnifierSink } from "../ach/unifiers/unifier.js";
import type { Budget } from "../core/budget.js";
import { Interrupt, unlessInterrupted } from "../core/limits.js";
import { newCounters } from "../engine.js";
import type { Host } from "../host.js";
import { asData } from "../output/outputs.js";
import { type Problem, parseProblem } from "../syntax/problem.js";
import { ENGINES, type Task } from "../task.js";
import type { Decision } from "./decision.js";

/** Steps at level 0, for a search or for writing a formula: some 15 ms. Each level allows four times as many. */
const FIRST_STEPS = 32_000;

/** A witness is part of a row. */
const MAX_WITNESS_LENGTH = 2 ** 22;

export function stepsAt(level: number): number {
  return FIRST_STEPS * 4 ** level;
}

export type Probe = (task: Task, kappa: number, level: number, host: Host) => Partial<Decision> | null;

/** Any unifier will do, so the first candidate ends the search. */
export const probeBySearch: Probe = (task, kappa, level, { clock: { budget }, bases }) => {
  const problem = parseProblem(task.problem, task.vars, task);
  const counters = newCounters();
  const search = ENGINES[task.engine]({ problem, kappa, budget, counters, bases });
  let found: Unifier | undefined;
  const sink: UnifierSink = {
    accept({ height, fresh, placed }) {
      found ??= { height, fresh: [...fresh], placed: [...placed], rigid: false };
      budget.paused = true;
    },
  };
  const left = budget.within(stepsAt(level), () => search.explore(search.start().branches, sink));
  budget.paused = false;
  if (found !== undefined) return evidenceOf(task, problem, found, budget);
  if (left === undefined || left.length > 0) return null;
  return counters.pruned > 0
    ? { noneBelow: kappa + 1 }
    : { refutation: "every branch of the search fails before it meets the bound" };
};

export const probeByArithmetic: Probe = (task, kappa, level, { clock, arithmetic }) => {
  const problem = parseProblem(task.problem, task.vars, task);
  const within = clock.budget.within(stepsAt(level), () => new WithinKappa(problem, kappa, clock.budget));
  if (within === undefined) return null;
  const answer = arithmetic?.({ formula: within.formula, unknowns: within.unknowns, level }, clock) ?? "unknown";
  if (answer === "unknown") return null;
  if (answer === "none") return { noneBelow: kappa + 1 };
  const unifier = unlessInterrupted(() => within.unifierFrom(answer));
  // Its multiplicities are too large for a term, but it is a unifier all the same.
  if (unifier === null) return { someAt: kappa };
  if (unifier.height > kappa) throw new Error(`arithmetic gave a unifier of height ${unifier.height} at κ = ${kappa}`);
  return evidenceOf(task, problem, unifier, clock.budget);
};

/** A unifier that is too large to print still shows that there is one. */
function evidenceOf(task: Task, problem: Problem, unifier: Unifier, budget: Budget): Partial<Decision> {
  const witness = printed(problem, unifier, budget);
  const fault = witness && new Checker(task.problem, task.vars, task).fault(witness, unifier.height);
  if (fault !== null) throw new Error(`a witness failed its check: ${fault}`);
  return { someAt: unifier.height, witness };
}

function printed(problem: Problem, unifier: Unifier, budget: Budget): PrintedUnifier | null {
  const taken: PrintedUnifier[] = [];
  try {
    // The checker would take an overflow for a fault, so any must show here.
    heightUnder(problem, unifier);
    asData((text) => taken.push(text))(problem, budget).accept(unifier);
  } catch (error) {
    if (error instanceof Interrupt && error.status === "limit") return null;
    throw error;
  }
  const length = Object.values(taken[0].unifier).reduce((sum, value) => sum + value.length, 0);
  return length > MAX_WITNESS_LENGTH ? null : taken[0];
}
