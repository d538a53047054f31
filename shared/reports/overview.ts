import { answerOf, counted, grouped, isAnswered, published } from "../cases/index.js";
import { kindOf } from "../protocol/index.js";
import { type RunFolder, unlikeMachines } from "../runs/index.js";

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
  readonly warnings: readonly string[];
  machineOf(worker: string): string;
}

export function overviewOf(folder: RunFolder, baseline?: RunFolder): Overview {
  const statuses = new Map<string, number>();
  const engines = new Set<string>();
  const sums = { cases: 0, passed: 0, failed: 0, unanswered: 0, cpuMs: 0, hasPublished: false };
  for (const row of folder.rows()) {
    statuses.set(answerOf(row), (statuses.get(answerOf(row)) ?? 0) + 1);
    engines.add(row.engine);
    sums.cases++;
    if (row.verdict !== null) sums[row.verdict === "pass" ? "passed" : "failed"]++;
    if (!isAnswered(row) && row.verdict !== "fail") sums.unanswered++;
    sums.cpuMs += row.cpuMs ?? 0;
    sums.hasPublished ||= published(row) !== "";
  }
  const { finished, caseCount, workers = {} } = folder.manifest;
  const answers = [...statuses].sort().map(([status, cases]) => `${grouped(cases)} ${status}`);
  const expectations =
    sums.passed + sums.failed > 0
      ? ` Expectations: ${grouped(sums.passed)} passed, ${grouped(sums.failed)} failed.`
      : "";
  const warnings = [
    finished ? null : `the run is not finished: it has ${grouped(sums.cases)} of its ${counted(caseCount, "case")}`,
    unlikeMachines(baseline === undefined ? [folder] : [folder, baseline]),
  ];
  return {
    ...sums,
    engines: [...engines],
    totals: `${counted(sums.cases, "case")}${answers.length > 0 ? ": " : ""}${answers.join(", ")}.${expectations}`,
    warnings: warnings.filter((warning) => warning !== null),
    machineOf: (worker) => (Object.hasOwn(workers, worker) ? kindOf(workers[worker]) : ""),
  };
}
