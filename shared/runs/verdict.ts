/** What a finished run amounts to. The command, the library and schedules all take it from here. */

import { areOptions, type RunOptions } from "../options/index.js";
import { disagreements } from "./compare/engines.js";
import { type Comparison, compareRuns, unlikeMachines } from "./compare/runs.js";
import type { Verdict } from "./format.js";
import { RunFolder } from "./reader.js";

export interface Judgement {
  readonly verdict: Verdict;
  /** One message for each problem on which two engines differ. Null if no problem ran on two. */
  readonly disagreements: readonly string[] | null;
  /** Null without a baseline. */
  readonly comparison: Comparison | null;
  readonly warnings: readonly string[];
}

/** What was seen of the rows as they came, so that judging need not read them all again. */
export interface RowTotals {
  readonly failed: number;
  readonly unanswered: number;
}

export function judge(folder: RunFolder, { failed, unanswered }: RowTotals, comparesEngines: boolean): Judgement {
  const { options, provenance } = folder.manifest;
  const { baseline, threshold }: RunOptions = areOptions(options) ? options : {};
  const differing = comparesEngines ? [...disagreements(folder)] : null;
  const comparison = baseline ? compareRuns(new RunFolder(baseline), folder, threshold) : null;
  const hasFailed = failed > 0 || Boolean(differing?.length) || comparison?.verdict === "failed";
  const isTimed = provenance.seed !== undefined;
  return {
    verdict: hasFailed ? "failed" : unanswered > 0 ? "incomplete" : "good",
    disagreements: differing,
    comparison,
    warnings: comparison?.warnings ?? [isTimed ? unlikeMachines([folder]) : null].filter((text) => text !== null),
  };
}
