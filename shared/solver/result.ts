import { Interrupt, type StopStatus } from "./core/limits.js";
import { addDecisions, type Decision, type ResumePoint } from "./deciding/decision.js";
import { type Counters, newCounters } from "./engine.js";

/** Why work ended without a full answer. */
export interface Stop {
  readonly status: StopStatus;
  readonly reason: string;
  /** The option that would lift the limit, if there is one. */
  readonly option?: string;
}

/** Pairs of a height and a number of unifiers. */
export type Heights = readonly (readonly [height: number, unifiers: number])[];

/** What came of some work on a task. The results of the slices of a task add up to the result of the whole. */
export interface SolveResult extends Readonly<Counters> {
  readonly cpuMs: number;
  readonly wallMs: number;
  /** The time of the side question, which the two times above leave out. */
  readonly questionMs: number;
  readonly steps: number;
  /** The members of the minimal set that were found. */
  readonly heights: Heights;
  /** The exact count at each κ of the task, where it is known by other means than `heights`. */
  readonly counts: readonly string[] | null;
  /** What deciding proved, if it was asked to. */
  readonly decision: Decision | null;
  /** Set if deciding paused before it was done. */
  readonly resumeAt?: ResumePoint;
  /** Set if the search was abandoned because the side question proved that there is nothing to find. */
  readonly isEndedByQuestion?: true;
  readonly stop: Stop | null;
  /** Only in a timing run, whose tasks are never split. `cpuMs` and `wallMs` are then medians. */
  readonly timing?: {
    readonly samplesMs: readonly number[];
    readonly referenceMs: number;
    readonly peakMemoryBytes: number;
  };
}

export const EMPTY_RESULT: SolveResult = {
  cpuMs: 0,
  wallMs: 0,
  questionMs: 0,
  steps: 0,
  ...newCounters(),
  heights: [],
  counts: null,
  decision: null,
  stop: null,
};

/** If both have stopped, the earlier stop is kept, because it caused the later one. */
export function addResults(earlier: SolveResult, later: SolveResult): SolveResult {
  const heights = new Map(earlier.heights);
  for (const [height, unifiers] of later.heights) heights.set(height, (heights.get(height) ?? 0) + unifiers);
  const rules = { ...earlier.rules };
  for (const [rule, firings] of Object.entries(later.rules)) rules[rule] = (rules[rule] ?? 0) + firings;
  return {
    cpuMs: earlier.cpuMs + later.cpuMs,
    wallMs: earlier.wallMs + later.wallMs,
    questionMs: earlier.questionMs + later.questionMs,
    steps: earlier.steps + later.steps,
    branches: earlier.branches + later.branches,
    pruned: earlier.pruned + later.pruned,
    candidates: earlier.candidates + later.candidates,
    rules,
    heights: [...heights],
    counts: earlier.counts ?? later.counts,
    decision: earlier.decision ?? later.decision,
    stop: earlier.stop ?? later.stop,
  };
}

/** The count at each κ of a task, from the results of all its slices. Null if it stopped before they were known. */
export function countsOf({ counts, heights, stop }: SolveResult, kappas: readonly number[]): readonly string[] | null {
  return counts ?? (stop === null ? countsByHeight(heights, kappas) : null);
}

/** How many of the unifiers each of the ascending κ admits. */
export function countsByHeight(heights: Heights, kappas: readonly number[]): string[] {
  const sorted = heights.toSorted((a, b) => a[0] - b[0]);
  let count = 0;
  let next = 0;
  return kappas.map((kappa) => {
    for (; next < sorted.length && sorted[next][0] <= kappa; next++) count += sorted[next][1];
    return String(count);
  });
}

/** Adds to a decision what the counts at these κ prove. */
export function withCounts(decision: Decision, counts: readonly string[], kappas: readonly number[]): Decision {
  const empty = counts.lastIndexOf("0");
  return addDecisions(decision, { noneBelow: empty < 0 ? 0 : kappas[empty] + 1, someAt: kappas[empty + 1] });
}

export const OVER_LIMIT: Stop = { status: "limit", reason: "it has more unifiers than may be listed", option: "limit" };

export function stopOf(error: unknown): Stop {
  if (!(error instanceof Interrupt)) throw error;
  return { status: error.status, reason: error.message, option: error.option };
}
