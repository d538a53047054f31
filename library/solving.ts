import { getHeapStatistics } from "node:v8";
import { Watch } from "../shared/host/index.js";
import { DEFAULT_KAPPA, parseEngine } from "../shared/options/index.js";
import {
  asData,
  BasisCache,
  COUNT,
  countsOf,
  type EngineName,
  type Findings,
  type Goal,
  Interrupt,
  solve,
  type Task,
  type Work,
} from "../shared/solver/index.js";
import { checkedKappa, checkOptions, emitWarning } from "./arguments.js";
import { internal, type Problem, type ProblemOptions } from "./problems.js";
import type { Unifier } from "./unifiers.js";

export interface UnifyOptions extends ProblemOptions {
  /** Default: 10. */
  readonly kappa?: number;
  readonly engine?: EngineName;
  /** Solver time. What the caller does between unifiers does not count. */
  readonly timeoutMs?: number;
  /** For the whole process. Default: a little under what Node allows it. */
  readonly memoryBytes?: number;
  /** Takes what is legal in the problem, but more likely a slip. Default: a process warning. */
  onWarning?(message: string): void;
}

/**
 * The minimal complete set of κ-bounded unifiers. The search goes on only as far as they are asked for.
 * A bad problem or option throws at once; a limit throws `Interrupt`, after the unifiers found within it.
 */
export function unify(problem: string | Problem, options: UnifyOptions = {}): Generator<Unifier, void> {
  return search(taskOf(problem, options), options);
}

/** Lists nothing where it can, so the count may be astronomical. A limit throws `Interrupt`. */
export function countUnifiers(problem: string | Problem, options: UnifyOptions = {}): bigint {
  const task = taskOf(problem, options);
  const { findings } = solve(task, COUNT, { clock: watchFor(options, 0), bases: new BasisCache() });
  throwIfStopped(findings);
  return BigInt((countsOf(findings, task.kappas) as string[])[0]);
}

function taskOf(problem: string | Problem, options: UnifyOptions): Task {
  checkOptions(options, ["kappa", "vars", "engine", "timeoutMs", "memoryBytes", "onWarning"]);
  const {
    kappa = DEFAULT_KAPPA,
    engine = "algebraic",
    timeoutMs = 1,
    memoryBytes = 1,
    onWarning = emitWarning,
  } = options;
  if (!(timeoutMs > 0 && memoryBytes > 0)) throw new RangeError("timeoutMs and memoryBytes are numbers above 0");
  const { text, signature, warnings } = internal(problem, options);
  for (const warning of warnings) onWarning(warning);
  return {
    problem: text,
    vars: signature.names().variables,
    kappas: [checkedKappa(kappa)],
    engine: parseEngine(engine),
  };
}

/** A slice pauses once it has something to show. Candidates show nothing until the end, so no merge is needed. */
function* search(task: Task, options: UnifyOptions): Generator<Unifier, void> {
  const found: Unifier[] = [];
  const goal: Goal = { kind: "list", limit: Infinity, output: asData((unifier) => found.push(unifier)) };
  const bases = new BasisCache();
  const waiting: Work[] = [{ kind: "whole", ways: 1 }];
  let usedMs = 0;
  for (let work = waiting.pop(); work !== undefined; work = waiting.pop()) {
    const clock = watchFor(options, usedMs, () => found.length > 0);
    const { findings, shares } = solve(task, goal, { clock, bases }, work);
    usedMs += findings.cpuMs;
    yield* found.splice(0);
    throwIfStopped(findings);
    for (const share of shares) waiting.push({ kind: "share", share });
    // A slice this short may never have looked at the clock.
    if (waiting.length > 0 && usedMs > (options.timeoutMs ?? Infinity))
      throw new Interrupt("timeout", "it used up its solver time");
  }
}

function watchFor(options: UnifyOptions, usedMs: number, wantsPause?: () => boolean): Watch {
  const { timeoutMs = Infinity, memoryBytes = 0.8 * getHeapStatistics().heap_size_limit } = options;
  return new Watch({ cpuMs: timeoutMs - usedMs, memoryBytes }, wantsPause);
}

function throwIfStopped({ stop }: Findings): void {
  if (stop !== null) throw new Interrupt(stop.status, stop.reason);
}
