/** The one entry to the solver: a task and a goal go in, and findings come out. */

import { Decider } from "./deciding/decider.js";
import type { Instalment } from "./deciding/decision.js";
import { NO_FINDINGS, type Stop, stopOf } from "./findings.js";
import type { Host } from "./host.js";
import { SliceSolver } from "./slice-solver.js";
import type { Goal, Task } from "./task.js";
import type { Slice, Work } from "./work.js";

const WHOLE: Work = { kind: "whole", ways: 1 };

/** Works on a task until it is done, stopped, or paused by the host. A stop is reported, not thrown. */
export function solve(task: Task, goal: Goal, host: Host, work: Work = WHOLE): Slice {
  return goal.kind === "decide" ? decide(task, host, goal.instalment) : new SliceSolver(task, goal, host).solve(work);
}

/** Deciding is never paused or split. The rules engine gets no help from arithmetic, so its answers are its own. */
function decide(task: Task, host: Host, instalment?: Instalment): Slice {
  const { clock } = host;
  clock.budget.mayPause = false;
  const decider = new Decider(task, task.engine === "algebraic" ? host : { ...host, arithmetic: undefined });
  let stop: Stop | null = null;
  try {
    decider.decide(instalment);
  } catch (error) {
    stop = stopOf(error);
  }
  const { cpuMs, wallMs } = clock;
  return {
    findings: { ...NO_FINDINGS, cpuMs, wallMs, decision: decider.decision, foothold: decider.foothold, stop },
    shares: [],
    candidates: null,
  };
}
