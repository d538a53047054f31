import { answerOf, duration, isAnswered, median, shortCount, spread } from "../../cases/index.js";
import { kindOf } from "../../protocol/index.js";
import type { StoredRow, Verdict } from "../format.js";
import type { RunFolder } from "../reader.js";
import { findDifference, sharesSolves } from "./difference.js";
import { CaseMatcher } from "./matcher.js";

/** Each kind of change, and whether it is a regression. */
export const CHANGE_KINDS = {
  answer: true,
  count: true,
  unifiers: true,
  lost: true,
  failed: true,
  slower: true,
  gained: false,
  faster: false,
  added: false,
  removed: false,
} as const;

export interface Change {
  readonly kind: keyof typeof CHANGE_KINDS;
  readonly regression: boolean;
  readonly id: string;
  readonly kappa: number;
  readonly engine: string;
  readonly detail: string;
}

/** How many times slower a case must get to count. docs/experiments.md says how often chance does that. */
const DEFAULT_THRESHOLD = 2;

/** The gap between two medians must also pass this many times the sum of their spreads. */
const SPREADS = 3;

/** Fewer samples say nothing of their noise. */
const MIN_SAMPLES = 3;

type Remark = readonly [Change["kind"], string];

export interface Comparison {
  /** The path of the older run. */
  readonly baseline: string;
  readonly changes: readonly Change[];
  /** `failed` with any regression, and otherwise `incomplete` if either run is not finished or they are disjoint. */
  readonly verdict: Verdict;
  /** Whether they have no case in common, so that nothing was compared. */
  readonly isDisjoint: boolean;
  /** How many cases both have, if one of them is not finished. */
  readonly casesCompared?: number;
  readonly warnings: readonly string[];
}

export function compareRuns(old: RunFolder, current: RunFolder, threshold: number = DEFAULT_THRESHOLD): Comparison {
  const changes = [...changesBetween(old, current, threshold)];
  const unfinished = [old, current].filter(({ manifest }) => !manifest.finished);
  const added = changes.filter(({ kind }) => kind === "added").length;
  const isDisjoint = added === current.manifest.caseCount;
  const warnings = [
    isDisjoint ? "the two runs have no case in common" : null,
    unlikeMachines([old, current]),
    ...unfinished.map(({ path }) => `${path} is not finished`),
  ];
  return {
    baseline: old.path,
    changes,
    isDisjoint,
    casesCompared: unfinished.length === 0 ? undefined : rowCountOf(current) - added,
    verdict: changes.some(({ regression }) => regression)
      ? "failed"
      : unfinished.length > 0 || isDisjoint
        ? "incomplete"
        : "good",
    warnings: warnings.filter((warning) => warning !== null),
  };
}

function rowCountOf(folder: RunFolder): number {
  let count = 0;
  for (const _ of folder.rows()) count++;
  return count;
}

function* changesBetween(old: RunFolder, current: RunFolder, threshold: number): Generator<Change> {
  const change = ({ id, kappa, engine }: StoredRow, [kind, detail]: Remark): Change => ({
    kind,
    regression: CHANGE_KINDS[kind],
    id,
    kappa,
    engine,
    detail,
  });
  const matcher = new CaseMatcher(old.rows(), current.rows());
  const answered = (pair: StoredRow[] | undefined): StoredRow[] | undefined =>
    pair?.every(isAnswered) ? pair : undefined;
  for (const sweep of current.sweeps()) {
    const pairs = sweep
      .map((row) => [matcher.olderOf(row), row])
      .map(([before, row]) => before && row && [before, row]);
    for (const [index, row] of sweep.entries()) {
      const pair = pairs[index];
      if (pair === undefined) {
        yield change(row, ["added", outcomeOf(row)]);
        continue;
      }
      const setsAreImplied = sharesSolves(pair, answered(pairs[index + 1]));
      const difference = (): string | null =>
        pair.some(({ stored }) => stored === undefined)
          ? null
          : findDifference(
              { label: "the old run", folder: old, row: pair[0] },
              { label: "the new run", folder: current, row },
            );
      const remark = compareAnswers(pair[0], row, difference, setsAreImplied) ?? compareTimes(pair[0], row, threshold);
      if (remark !== null) yield change(row, remark);
    }
  }
  // An unfinished run may yet get to them.
  if (current.manifest.finished) for (const row of matcher.leftOver()) yield change(row, ["removed", outcomeOf(row)]);
}

/** A warning if the folders hold times from more than one kind of machine. */
export function unlikeMachines(folders: readonly RunFolder[]): string | null {
  const kinds = new Set(folders.flatMap(({ manifest }) => Object.values(manifest.workers ?? {}).map(kindOf)));
  return kinds.size < 2 ? null : `the times come from unlike machines: ${[...kinds].join("; ")}`;
}

function compareAnswers(
  before: StoredRow,
  after: StoredRow,
  difference: () => string | null,
  setsAreImplied: boolean,
): Remark | null {
  const edited = before.problem === after.problem ? "" : " (the problem was edited)";
  const transition = `${outcomeOf(before)} → ${outcomeOf(after)}`;
  const isCounted = before.count !== null && after.count !== null;
  if (isCounted && before.count !== after.count) {
    const unifier = isAnswered(before) && isAnswered(after) && !setsAreImplied ? difference() : null;
    return ["count", `${transition}${unifier === null ? "" : `; ${unifier}`}${edited}`];
  }
  if (before.unifiable !== null && after.unifiable === !before.unifiable) return ["answer", transition + edited];
  if (
    before.leastKappa !== undefined &&
    before.leastKappa !== (after.leastKappa ?? before.leastKappa) &&
    after.unifiable &&
    !isCounted
  )
    return ["answer", `the least κ was ${before.leastKappa}, and is ${after.leastKappa}${edited}`];
  if (certaintyOf(after) < certaintyOf(before)) return ["lost", transition + edited];
  const unifier = isAnswered(before) && !setsAreImplied ? difference() : null;
  if (unifier !== null) return ["unifiers", unifier + edited];
  if (after.verdict === "fail" && before.verdict !== "fail")
    return ["failed", `expected ${after.expect}, has ${outcomeOf(after)}`];
  return certaintyOf(after) > certaintyOf(before) ? ["gained", transition + edited] : null;
}

/** A full answer is more than a bare yes or no, and that is more than nothing. */
function certaintyOf(row: StoredRow): number {
  return isAnswered(row) ? 2 : row.unifiable === null ? 0 : 1;
}

function compareTimes(before: StoredRow, after: StoredRow, threshold: number): Remark | null {
  if ([before, after].some(({ samplesMs = [] }) => samplesMs.length < MIN_SAMPLES)) return null;
  const [was, is] = [before, after].map(({ samplesMs = [] }) => median(samplesMs));
  const detail = `${duration(was)} → ${duration(is)} (× ${(is / was).toPrecision(2)})`;
  return exceeds(after, before, threshold)
    ? ["slower", detail]
    : exceeds(before, after, threshold)
      ? ["faster", detail]
      : null;
}

function exceeds(slowRow: StoredRow, fastRow: StoredRow, threshold: number): boolean {
  // What the machine itself lost is not held against the case.
  const drift = Math.max(1, (slowRow.referenceMs ?? 0) / (fastRow.referenceMs || Infinity));
  const slow = (slowRow.samplesMs ?? []).map((ms) => ms / drift);
  const fast = fastRow.samplesMs ?? [];
  return (
    // Other work on the machine only ever adds time, so the best samples must differ as well.
    Math.min(...slow) > threshold * Math.min(...fast) &&
    median(slow) > threshold * median(fast) &&
    median(slow) - median(fast) > SPREADS * (spread(slow) + spread(fast))
  );
}

function outcomeOf(row: StoredRow): string {
  const count = row.count === null ? "" : row.count.length <= 60 ? row.count : shortCount(row.count);
  if (count === "") return answerOf(row);
  return isAnswered(row) ? count : `${row.status} (${count})`;
}
