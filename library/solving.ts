import { setImmediate } from "node:timers/promises";
import { getHeapStatistics } from "node:v8";
import { takesShortCuts } from "../shared/cases/index.js";
import { askZ3, Watch } from "../shared/host/index.js";
import { DEFAULT_CASE_OPTIONS, DEFAULT_KAPPA, parseEngine } from "../shared/options/index.js";
import {
  asData,
  BasisCache,
  boundInCommand,
  COUNT,
  countsOf,
  DECIDE,
  type EngineName,
  type Findings,
  type Goal,
  type Host,
  Interrupt,
  isUnifiableAt,
  leastKappaOf,
  solve,
  type Task,
  UNDECIDED,
  type Work,
} from "../shared/solver/index.js";
import { checkedKappa, checkOptions, emitWarning } from "./arguments.js";
import { internal, PROBLEM_OPTIONS, type Problem, type ProblemOptions } from "./problems.js";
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
  const { findings } = solve(task, COUNT, hostFor(task, options, watchFor(options, 0), new BasisCache()));
  throwIfStopped(findings);
  return BigInt((countsOf(findings, task.kappas) as string[])[0]);
}

export interface Decided {
  /** Within κ. Null if a limit came first. */
  readonly unifiable: boolean | null;
  /** One unifier, which the checker has passed. It need not be most general. */
  readonly witness: Unifier | null;
  /** The least κ with a unifier, where that is proved. */
  readonly leastKappa: number | null;
  /** With `unifiable: false`: no κ at all has a unifier. */
  readonly saturated: boolean;
  /** Why that is so, in words. */
  readonly refutation: string | null;
  /** Why `unifiable` is null. */
  readonly reason: string | null;
}

/** Whether there is a unifier within κ. It reaches far larger κ than counting does. A bad problem or option rejects. */
export async function decide(problem: string | Problem, options: UnifyOptions = {}): Promise<Decided> {
  const task = taskOf(problem, options);
  // A program that decides in a loop would otherwise never let its timers and events run.
  await setImmediate();
  const { findings } = solve(task, DECIDE, hostFor(task, options, watchFor(options, 0), new BasisCache()));
  const decision = findings.decision ?? UNDECIDED;
  const { witness, refutation } = decision;
  const unifiable = isUnifiableAt(decision, task.kappas[0]);
  const reason = unifiable === null ? (findings.stop?.reason ?? null) : null;
  return { unifiable, witness, leastKappa: leastKappaOf(decision), saturated: refutation !== null, refutation, reason };
}

/** A count or a listing that is long asks whether there is a unifier at all, and a no ends it. */
function hostFor({ engine }: Task, { timeoutMs = Infinity }: UnifyOptions, clock: Watch, bases: BasisCache): Host {
  const early = takesShortCuts(engine, DEFAULT_CASE_OPTIONS);
  return { clock, bases, arithmetic: askZ3, question: { cpuMs: timeoutMs, early, late: false, forWitness: false } };
}

function taskOf(problem: string | Problem, options: UnifyOptions): Task {
  checkOptions(options, ["kappa", ...PROBLEM_OPTIONS, "engine", "timeoutMs", "memoryBytes", "onWarning"]);
  const {
    kappa = (typeof problem === "string" ? boundInCommand(problem) : undefined) ?? DEFAULT_KAPPA,
    engine = "algebraic",
    timeoutMs = 1,
    memoryBytes = 1,
    onWarning = emitWarning,
  } = options;
  if (!(timeoutMs > 0 && memoryBytes > 0)) throw new RangeError("timeoutMs and memoryBytes are numbers above 0");
  const { text, bank, signature, warnings } = internal(problem, options);
  for (const warning of warnings) onWarning(warning);
  return {
    problem: text,
    ...bank.symbols,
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
    const { findings, shares } = solve(task, goal, hostFor(task, options, clock, bases), work);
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
