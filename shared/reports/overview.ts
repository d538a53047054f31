import { answerOf, counted, grouped, isAnswered, published } from "../cases/index.js";
import { kindOf } from "../protocol/index.js";
import { unlikeMachines } from "../runs/index.js";
import { comparisonLines } from "./changes.js";
import type { ReportedRun } from "./subject.js";

/** What a report must know before its first row. */
export interface Overview {
  readonly cases: number;
  readonly failed: number;
  /** Those with no full answer that have not failed. */
  readonly unanswered: number;
  readonly cpuMs: number;
  readonly engines: readonly string[];
  readonly hasPublished: boolean;
  /** One sentence, with no text of the user's in it. */
  readonly totals: string;
  /** The verdict with its reasons, in one sentence that has none either. */
  readonly headline: string;
  /** The first changes of each kind, and where the engines disagree. */
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  /** Those of the first cases, up to `MAX_KEYS` of each. */
  readonly metaKeys: readonly string[];
  readonly paramNames: readonly string[];
  machineOf(worker: string): string;
}

const MAX_KEYS = 100;
const MAX_DISAGREEMENTS = 25;

export function overviewOf({ folder, judgement }: ReportedRun): Overview {
  const [metaKeys, paramNames] = [new Set<string>(), new Set<string>()];
  const statuses = new Map<string, number>();
  const engines = new Set<string>();
  const sums = { cases: 0, passed: 0, failed: 0, unanswered: 0, cpuMs: 0, hasPublished: false };
  for (const row of folder.rows()) {
    statuses.set(answerOf(row), (statuses.get(answerOf(row)) ?? 0) + 1);
    engines.add(row.engine);
    addKeys(metaKeys, row.meta);
    addKeys(paramNames, row.params);
    sums.cases++;
    if (row.verdict !== null) sums[row.verdict === "pass" ? "passed" : "failed"]++;
    if (!isAnswered(row) && row.verdict !== "fail") sums.unanswered++;
    sums.cpuMs += row.cpuMs ?? 0;
    sums.hasPublished ||= published(row) !== "";
  }
  const { verdict, comparison, disagreements } = judgement;
  const { finished, caseCount, workers = {} } = folder.manifest;
  const answers = [...statuses].sort().map(([status, cases]) => `${grouped(cases)} ${status}`);
  const expectations =
    sums.passed + sums.failed > 0
      ? ` Expectations: ${grouped(sums.passed)} passed, ${grouped(sums.failed)} failed.`
      : "";
  const warnings = [
    finished ? null : `the run is not finished: it has ${grouped(sums.cases)} of its ${counted(caseCount, "case")}`,
    ...(comparison?.warnings ?? [unlikeMachines([folder])]),
  ];
  const regressions = comparison?.changes.filter(({ regression }) => regression).length ?? 0;
  const reasons = [
    comparison?.isDisjoint && "nothing could be compared with the baseline",
    regressions > 0 && counted(regressions, "regression"),
    sums.failed > 0 && counted(sums.failed, "failed expectation"),
    disagreements?.length && `the engines disagree on ${counted(disagreements.length, "problem")}`,
    sums.unanswered > 0 && `${counted(sums.unanswered, "case")} with no full answer`,
    !finished && "it is not finished",
  ].filter(Boolean);
  return {
    ...sums,
    engines: [...engines],
    headline: `Verdict: ${verdict}${reasons.length > 0 ? ` (${reasons.join("; ")})` : ""}.`,
    findings: [
      ...(disagreements ?? []).slice(0, MAX_DISAGREEMENTS),
      ...(comparison === null ? [] : comparisonLines(comparison)),
    ],
    metaKeys: [...metaKeys],
    paramNames: [...paramNames],
    totals: `${counted(sums.cases, "case")}${answers.length > 0 ? ": " : ""}${answers.join(", ")}.${expectations}`,
    warnings: warnings.filter((warning) => warning !== null),
    machineOf: (worker) => (Object.hasOwn(workers, worker) ? kindOf(workers[worker]) : ""),
  };
}

function addKeys(keys: Set<string>, value: unknown): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return;
  for (const key of Object.keys(value)) if (keys.size < MAX_KEYS) keys.add(key);
}
