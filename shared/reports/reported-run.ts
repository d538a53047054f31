/** A run as reports see it: with a label, a verdict and a baseline. */

import { basename, resolve } from "node:path";
import { isAnswered } from "../cases/index.js";
import {
  baselineOf,
  CaseMatcher,
  type Change,
  caseKey,
  type Judgement,
  type RunFolder,
  recallJudgement,
  type StoredRow,
} from "../runs/index.js";

export interface ReportedRun {
  readonly folder: RunFolder;
  /** Differs from the labels of the report's other runs. It comes from a path, so it must be escaped. */
  readonly label: string;
  readonly judgement: Judgement;
  /** Undefined if the run has no baseline, or the baseline's folder is gone. */
  readonly baseline: RunFolder | undefined;
}

/** `baseline` replaces the baseline that each run was started with. */
export function reportedRuns(folders: readonly RunFolder[], baseline?: RunFolder): ReportedRun[] {
  const names = folders.map(({ path }) => basename(resolve(path)));
  const labels = new Set(names).size === names.length ? names : folders.map(({ path }) => path);
  return folders.map((folder, index) => ({
    folder,
    label: labels.indexOf(labels[index]) < index ? `${labels[index]} (${index + 1})` : labels[index],
    judgement: recallJudgement(folder, baseline),
    baseline: baseline ?? baselineOf(folder),
  }));
}

/** What a case was in the baseline, and how it has changed. */
export type History = (row: StoredRow) => { readonly before?: StoredRow; readonly change?: Change };

/** Null if the run has no baseline. */
export function historyOf({ folder, baseline, judgement: { comparison } }: ReportedRun): History | null {
  if (comparison === null) return null;
  const matcher = new CaseMatcher(baseline?.rows() ?? [], folder.rows());
  const changes = new Map(
    comparison.changes.filter(({ kind }) => kind !== "removed").map((change) => [caseKey(change), change]),
  );
  return (row) => ({ before: matcher.olderOf(row), change: changes.get(caseKey(row)) });
}

/** The time of `row` divided by the time of `other`. Null unless both were answered and measured. */
export function timeRatio(row: StoredRow | undefined, other: StoredRow | undefined): number | null {
  return row?.cpuMs && other?.cpuMs && isAnswered(row) && isAnswered(other) ? row.cpuMs / other.cpuMs : null;
}

export function ratioAsText(ratio: number | null): string {
  return ratio === null ? "" : `${Number(ratio.toPrecision(3))}`;
}

/** The id without its parameters: "split" for "split[n=3]". */
export function familyOf({ id, params }: StoredRow): string {
  return params === undefined ? id : id.includes("[") ? id.slice(0, id.lastIndexOf("[")) : "family";
}
