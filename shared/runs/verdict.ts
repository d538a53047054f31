/** What a finished run amounts to. The command, the library and schedules all take it from here. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { isAnswered } from "../cases/index.js";
import { InputError } from "../files/index.js";
import { areOptions, type RunOptions } from "../options/index.js";
import { disagreements } from "./compare/engines.js";
import { CHANGE_KINDS, type Change, type Comparison, compareRuns, unlikeMachines } from "./compare/runs.js";
import type { Verdict } from "./format.js";
import { CHANGES_FILE, VERDICTS } from "./format.js";
import { idOfRunIn, parseStored, RunFolder } from "./reader.js";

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

const comparisonSchema: z.ZodType<Comparison> = z.object({
  baseline: z.string(),
  verdict: z.enum(VERDICTS),
  isDisjoint: z.boolean(),
  casesCompared: z.int().optional(),
  warnings: z.array(z.string()),
  changes: z.array(
    z.object({
      kind: z.enum(Object.keys(CHANGE_KINDS) as Change["kind"][]),
      regression: z.boolean(),
      id: z.string(),
      kappa: z.int(),
      engine: z.string(),
      detail: z.string(),
    }),
  ),
});

/** For a run that has just got its last row. */
export function judge(folder: RunFolder, totals: RowTotals, comparesEngines: boolean): Judgement {
  const { baseline } = optionsOf(folder);
  const comparison = baseline ? compareWithBaseline(folder, baseline) : null;
  return judgementOf(folder, totals, comparesEngines ? [...disagreements(folder)] : null, comparison);
}

/** What was found when the run finished, though its baseline may be gone by now. Or else against another baseline. */
export function recallJudgement(folder: RunFolder, otherBaseline?: RunFolder): Judgement {
  const { manifest, path } = folder;
  const totals = { failed: 0, unanswered: manifest.finished ? 0 : 1 };
  const engines = new Set<string>();
  for (const row of folder.rows()) {
    if (row.verdict === "fail") totals.failed++;
    if (!isAnswered(row)) totals.unanswered++;
    engines.add(row.engine);
  }
  const differing = manifest.disagreements ?? (engines.size > 1 ? [...disagreements(folder)] : null);
  const { baseline, threshold } = optionsOf(folder);
  const file = join(path, CHANGES_FILE);
  let comparison: Comparison | null = null;
  if (otherBaseline !== undefined) comparison = compareRuns(otherBaseline, folder, threshold);
  else if (manifest.finished && existsSync(file))
    comparison = parseStored(comparisonSchema, readFileSync(file, "utf8"), { file });
  else if (baseline) comparison = compareWithBaseline(folder, baseline);
  return judgementOf(folder, totals, differing, comparison);
}

/** Undefined if it has none, or that cannot be read any more. */
export function baselineOf(folder: RunFolder): RunFolder | undefined {
  const { baseline } = optionsOf(folder);
  return baseline && idOfRunIn(baseline) !== undefined ? new RunFolder(baseline) : undefined;
}

/** A baseline that cannot be read vouches for nothing. */
function compareWithBaseline(folder: RunFolder, baseline: string): Comparison {
  try {
    return compareRuns(new RunFolder(baseline), folder, optionsOf(folder).threshold);
  } catch (error) {
    if (!(error instanceof InputError && error.faults[0].file.startsWith(baseline))) throw error;
    const warnings = [`the baseline cannot be read: ${error.message}`];
    return { baseline, changes: [], verdict: "incomplete", isDisjoint: true, warnings };
  }
}

function judgementOf(
  folder: RunFolder,
  { failed, unanswered }: RowTotals,
  differing: readonly string[] | null,
  comparison: Comparison | null,
): Judgement {
  const hasFailed = failed > 0 || Boolean(differing?.length) || comparison?.verdict === "failed";
  const isTimed = folder.manifest.provenance.seed !== undefined;
  return {
    verdict: hasFailed ? "failed" : unanswered > 0 || comparison?.isDisjoint ? "incomplete" : "good",
    disagreements: differing,
    comparison,
    warnings: comparison?.warnings ?? [isTimed ? unlikeMachines([folder]) : null].filter((text) => text !== null),
  };
}

function optionsOf({ manifest: { options } }: RunFolder): RunOptions {
  return areOptions(options) ? options : {};
}
