/**
 * Plans the solves of a sweep, which are its stages. A task carries its own plan, so workers go from one stage to the
 * next with no producer.
 *
 * The first stage is a trial at the largest κ, which answers them all if it ends soon. If not, the sweep climbs from
 * the least κ that may have a unifier. A stage of several κ is again a trial, and one of a single κ may take all the
 * time that is left. It ends, because each stage answers a κ, ends the sweep, or shortens the stride.
 *
 * Deciding climbs by itself. Its stages are instalments: each has all the open κ, and answers at least the lowest.
 */
import { DEFAULT_CASE_OPTIONS, type JobOptions, NO_LIMIT } from "../options/index.js";
import {
  COUNT,
  DECIDE,
  type EngineName,
  type Findings,
  type Foothold,
  type Goal,
  isUnifiableAt,
  LONG_STEPS,
  MAX_SWEEP_LENGTH,
  NO_FINDINGS,
  type Question,
  type Task,
  TRIAL_UNIFIERS,
  UNDECIDED,
  type UnifierOutput,
} from "../solver/index.js";

/** The state of a sweep after its first stage. */
export interface Climb {
  /** How many κ the next stage has. */
  readonly stride: number;
  /** Those of the last stage that gave an answer. */
  readonly lastSteps: number;
  readonly spentMs: number;
  /** The largest κ whose unifiers are listed; -1 if none is. */
  readonly listedUpTo: number;
  /** Those of the first open κ, where a trial has counted what it did not list. They may be rounded. */
  readonly counts: readonly number[];
  readonly hasWitness: boolean;
  readonly foothold?: Foothold;
}

/** The κ of a sweep that are still open. */
export interface SweepTask extends Task {
  readonly climb?: Climb;
}

export interface Stage {
  readonly task: Task;
  readonly cpuMs: number;
  readonly trialSteps: number | undefined;
  readonly question: Question;
}

/** What came of a stage. If it was split, this much is all that its last job knows of the others. */
export interface StageResult extends Pick<Findings, "cpuMs" | "steps" | "pruned" | "counts" | "decision" | "foothold"> {
  readonly stopped: boolean;
  /** Whether it has listed a unifier or handed out a share, after which it cannot be tried again. */
  readonly leftTraces: boolean;
}

/** The least and the largest κ of a stage that has ended, and the least that is still open. */
export interface StageEnd {
  readonly from: number;
  readonly to: number;
  readonly next: number | null;
}

/** Steps for the first trial: about a second. */
const FIRST_TRIAL_STEPS = 4 * LONG_STEPS;

/** A stage with fewer steps than this says nothing of how the cost grows. */
const TRIFLING_STEPS = FIRST_TRIAL_STEPS / 64;

const NO_CLIMB: Climb = {
  stride: 1,
  lastSteps: TRIFLING_STEPS,
  spentMs: 0,
  listedUpTo: -1,
  counts: [],
  hasWitness: false,
};

/** Each stage aims at this many times the cost of the last, so all of them cost little more than the highest. */
const GROWTH = 3;
const MAX_GROWTH = 8;
const MAX_STRIDE_GROWTH = 4;

/** For a whole sweep, with its question. No one solve gets more than one. */
const TIMEOUTS_PER_SWEEP = 2;

/** Most decisions end sooner, and then every row can name the least κ. */
const LEAST_INSTALMENT_MS = 5000;

/** Whether a no by other means may stand for the engine's own answer. Elsewhere its time or its answer is the point. */
export function takesShortCuts(engine: EngineName, { repeat }: Pick<JobOptions, "repeat">): boolean {
  return engine === "algebraic" && repeat === 0;
}

export function goalOf({ climb, engine }: SweepTask, options: JobOptions, output: UnifierOutput, listed = 0): Goal {
  if (options.decide && takesShortCuts(engine, options))
    return { kind: "decide", instalment: { leastMs: LEAST_INSTALMENT_MS, from: climb?.foothold } };
  if (options.decide || options.count) return options.decide ? DECIDE : COUNT;
  return { kind: "list", limit: options.limit - listed, output, listedUpTo: climb?.listedUpTo, countsFirst: true };
}

export function stageOf(task: SweepTask, options: JobOptions): Stage {
  const { climb, kappas } = task;
  const { timeout, count, decide } = options;
  const isTrial = !decide && (climb === undefined ? kappas.length > 1 : climb.stride > 1 && climb.counts.length === 0);
  const spentMs = climb?.spentMs ?? 0;
  const leftMs = decide ? timeout - spentMs : allowanceAfter(spentMs, timeout, isTrial);
  const steps = climb === undefined ? FIRST_TRIAL_STEPS : MAX_GROWTH * climb.lastSteps;
  return {
    task: climb === undefined ? task : { ...task, kappas: kappas.slice(0, climb.stride) },
    cpuMs: climb === undefined && isTrial ? timeout / 2 : leftMs,
    trialSteps: isTrial ? steps : undefined,
    question: {
      cpuMs: timeout,
      early: climb === undefined && takesShortCuts(task.engine, options),
      late: climb === undefined,
      forWitness: count && !climb?.hasWitness,
    },
  };
}

/** What is left of the sweep. Null if every κ has its answer, or must do without. */
function afterStage<Open extends SweepTask>(task: Open, options: JobOptions, result: StageResult): Open | null {
  if (task.climb === undefined && !result.stopped) return null;
  const stage = stageOf(task, options);
  const isFailedTrial = result.stopped && stage.trialSteps !== undefined && !result.leftTraces;
  // If the bound cut nothing, the answer holds at every larger κ.
  if (!isFailedTrial && (result.stopped || result.pruned === 0)) return null;
  const tried = stage.task.kappas;
  const { lastSteps, spentMs, listedUpTo, hasWitness } = task.climb ?? NO_CLIMB;
  const decision = result.decision ?? UNDECIDED;
  const counts = (isFailedTrial && result.counts?.map(Number)) || task.climb?.counts || [];
  const isSettled = (kappa: number, index: number): boolean =>
    (!isFailedTrial && index < tried.length) ||
    counts[index] === 0 ||
    (takesShortCuts(task.engine, options) && isUnifiableAt(decision, kappa) === false);
  const first = task.kappas.findIndex((kappa, index) => !isSettled(kappa, index));
  if (first < 0) return null;
  const steps = isFailedTrial ? lastSteps : Math.max(result.steps, TRIFLING_STEPS);
  const climb = {
    lastSteps: steps,
    spentMs: spentMs + result.cpuMs,
    listedUpTo: isFailedTrial ? listedUpTo : tried[tried.length - 1],
    counts: counts.slice(first).map((count) => Math.min(count, Number.MAX_VALUE)),
    hasWitness: hasWitness || decision.someAt !== null,
  };
  // A trial that runs out of time gains nothing, so near the end the stages grow more slowly.
  const aim = Math.min(
    GROWTH,
    (0.8 * allowanceAfter(climb.spentMs, options.timeout, true)) / Math.max(result.cpuMs, 1),
  );
  const stride =
    climb.counts.length > 0
      ? strideByCounts(climb.counts, options.limit, climb.listedUpTo >= 0)
      : strideByCost(task.climb?.stride ?? 1, isFailedTrial ? null : steps / lastSteps, aim);
  return stride === 0 ? null : { ...task, kappas: task.kappas.slice(first), climb: { ...climb, stride } };
}

function afterInstalment<Open extends SweepTask>(task: Open, { foothold, cpuMs }: StageResult): Open | null {
  if (foothold === undefined) return null;
  const kappas = task.kappas.filter((kappa) => kappa >= foothold.noneBelow);
  const climb = { ...NO_CLIMB, stride: kappas.length, spentMs: (task.climb?.spentMs ?? 0) + cpuMs, foothold };
  return { ...task, kappas, climb };
}

/** The task for the rest of a sweep whose saved rows have a no at every κ below `noneBelow`. */
export function afterSavedRows(task: Task, options: JobOptions, noneBelow: number): SweepTask {
  if (noneBelow === 0 || !options.decide || !takesShortCuts(task.engine, options)) return task;
  const foothold: Foothold = { noneBelow, someAt: null, level: 0, stride: 1, isUntested: true };
  return { ...task, climb: { ...NO_CLIMB, stride: task.kappas.length, foothold } };
}

/** What the findings of the next stage add to. Instalments are one solve, whose last row has the time of them all. */
export function carriedOver({ cpuMs, wallMs }: Findings, { decide }: JobOptions): Findings {
  return decide ? { ...NO_FINDINGS, cpuMs, wallMs } : NO_FINDINGS;
}

/** A trial leaves some time for the κ below it. */
function allowanceAfter(spentMs: number, timeout: number, isTrial: boolean): number {
  return Math.min(timeout, (TIMEOUTS_PER_SWEEP * timeout - spentMs) * (isTrial ? 2 / 3 : 1));
}

/** Takes the cost to grow exponentially with κ. `growth` is null after a trial that failed. */
function strideByCost(stride: number, growth: number | null, aim: number): number {
  if (growth === null) return Math.ceil(stride / MAX_STRIDE_GROWTH);
  if (aim <= 1) return 1;
  const factor = growth <= 1 ? Infinity : Math.log(aim) / Math.log(growth);
  return Math.min(MAX_SWEEP_LENGTH, Math.max(1, Math.floor(stride * Math.min(factor, MAX_STRIDE_GROWTH))));
}

/** 0 if the rest is over the limit. A sweep with nothing else to show lists as much as it may of its first set. */
function strideByCounts(counts: readonly number[], limit: number, hasListed: boolean): number {
  const most = Math.min(limit, Math.max(TRIAL_UNIFIERS, GROWTH * counts[0]));
  const fitting = counts.filter((count) => count <= most).length;
  return fitting === 0 && !hasListed ? 1 : fitting;
}

export interface StageEnding<Open> {
  readonly end: StageEnd;
  readonly rest: Open | null;
}

export function endStage<Open extends SweepTask>(
  task: Open,
  options: JobOptions,
  result: StageResult,
): StageEnding<Open> {
  const rest = options.decide ? afterInstalment(task, result) : afterStage(task, options, result);
  const to = task.kappas[Math.min(task.kappas.length, task.climb?.stride ?? Infinity) - 1];
  return { end: { from: task.kappas[0], to, next: rest?.kappas[0] ?? null }, rest };
}

/** For a stage that was not split. */
export function resultOf(findings: Findings, lines: number): StageResult {
  const { cpuMs, asideMs, steps, pruned, counts, decision, foothold, stop } = findings;
  return {
    cpuMs: cpuMs + asideMs,
    steps,
    pruned,
    counts,
    decision,
    foothold,
    stopped: stop !== null,
    leftTraces: lines > 0,
  };
}

/** Whether a listing will take long, and still not be all. With no limit of the user's, that of `run` stands in. */
export function isTooLargeToList(count: string, limit: number): boolean {
  return limit > TRIAL_UNIFIERS && Number(count) > (limit === NO_LIMIT ? DEFAULT_CASE_OPTIONS.limit : limit);
}
