/** What a report is about. */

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
  /** Tells it from the other runs of the report. It is the user's text. */
  readonly label: string;
  readonly judgement: Judgement;
  /** Undefined with none, or if its folder has gone. */
  readonly baseline: RunFolder | undefined;
}

/** Without `baseline`, each run has its own. */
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

/** Null with no baseline. */
export function historyOf({ folder, baseline, judgement: { comparison } }: ReportedRun): History | null {
  if (comparison === null) return null;
  const matcher = new CaseMatcher(baseline?.rows() ?? [], folder.rows());
  const changes = new Map(
    comparison.changes.filter(({ kind }) => kind !== "removed").map((change) => [caseKey(change), change]),
  );
  return (row) => ({ before: matcher.olderOf(row), change: changes.get(caseKey(row)) });
}

/** The time of one case over that of another. Null unless both were answered and measured. */
export function timeRatio(row: StoredRow | undefined, other: StoredRow | undefined): number | null {
  return row?.cpuMs && other?.cpuMs && isAnswered(row) && isAnswered(other) ? row.cpuMs / other.cpuMs : null;
}

export function ratioAsText(ratio: number | null): string {
  return ratio === null ? "" : `${Number(ratio.toPrecision(3))}`;
}

/** The id of a case, without the parameters of a family. */
export function familyOf({ id, params }: StoredRow): string {
  return params === undefined ? id : id.includes("[") ? id.slice(0, id.lastIndexOf("[")) : "family";
}
