/** The one way to carry out a run. `run`, `resume`, `runSuite` and schedules all call it. */

import { join } from "node:path";
import type { Logger } from "pino";
import { replaceFile } from "../../shared/files/index.js";
import { type FinishedRun, Summary } from "../../shared/reports/index.js";
import { CHANGES_FILE, judge, RunFolder, recallJudgement } from "../../shared/runs/index.js";
import { fillFolder, type RowObserver } from "./epochs.js";
import { clearDeadLock, FolderLock } from "./folder/lock.js";
import { checkRowCount, writeManifest } from "./folder/writer.js";
import { type NewRun, planNewRun, type Remarks } from "./plan/new-run.js";
import type { RunPlan } from "./plan/plan.js";
import { planResumedRun, type ResumedRun, retries } from "./plan/resumed-run.js";

export interface Oversight extends Partial<Omit<RowObserver, "onRowCounts">>, Remarks {
  /** Stops the run. Its folder keeps what has arrived. */
  readonly signal: AbortSignal;
  readonly log: Logger;
  /** For progress. Unlike `onRows`, it needs no row to be opened. */
  onCases?(cases: number, isNew: boolean): void;
  /** Called once there is a folder, unless that has nothing left to solve. */
  onPlan?(plan: RunPlan): Promise<void>;
}

/** From suites to a verdict. Null if the run was detached or stopped, and is left for a later call to finish. */
export async function carryOut(run: NewRun | ResumedRun, oversight: Oversight): Promise<FinishedRun | null> {
  const { log } = oversight;
  if (!("resume" in run)) return execute(await planNewRun(run, oversight, log), oversight);
  const isOver = ({ manifest }: RunFolder): boolean => manifest.finished && !retries(run);
  const seen = new RunFolder(run.resume);
  if (isOver(seen)) {
    clearDeadLock(seen.path);
    return judgeAgain(seen);
  }
  const lock = new FolderLock(seen.path);
  try {
    // Until now, another producer could finish or replace the run.
    const stored = new RunFolder(run.resume);
    return isOver(stored) ? judgeAgain(stored) : await execute(await planResumedRun(stored, lock, run, log), oversight);
  } finally {
    lock.release();
  }
}

async function execute(plan: RunPlan, oversight: Oversight): Promise<FinishedRun | null> {
  const { folder, suite, link, options } = plan;
  let summary = new Summary(suite.caseCount);
  const observer: RowObserver = {
    onWait: oversight.onWait,
    restart() {
      summary = new Summary(suite.caseCount);
      oversight.restart?.();
    },
    onRows(group) {
      summary.add(group.rows, group.position, group.isLast);
      oversight.onRows?.(group);
      oversight.onCases?.(group.rows.length, group.isNew);
    },
    onRowCounts(counts, sweeps) {
      if (oversight.onRows !== undefined || !summary.addCounts(counts, sweeps)) return false;
      oversight.onCases?.(counts.cases, true);
      return true;
    },
  };
  try {
    await oversight.onPlan?.(plan);
    await fillFolder(plan, observer, oversight.signal);
    return options.detach || oversight.signal.aborted ? null : finish(plan, summary);
  } finally {
    folder.lock.release();
    link?.cluster.close();
  }
}

/** The changes go to the disk first, and then `finished` with the verdict. */
function finish({ folder, suite }: RunPlan, summary: Summary): FinishedRun {
  const { path, lock } = folder;
  lock.check();
  checkRowCount(path, suite.caseCount);
  const manifest = { ...folder.manifest, finished: true, finishedAt: new Date().toISOString() };
  const judgement = judge(new RunFolder(path, manifest), summary, suite.comparesEngines);
  const { verdict, comparison, disagreements } = judgement;
  lock.check();
  if (comparison !== null)
    replaceFile(join(path, CHANGES_FILE), (file) => file.appendText(`${JSON.stringify(comparison)}\n`));
  writeManifest(path, { ...manifest, verdict, disagreements: disagreements ?? undefined });
  return { ...judgement, path, summary };
}

function judgeAgain(folder: RunFolder): FinishedRun {
  const summary = new Summary(folder.manifest.caseCount);
  let position = 0;
  for (const rows of folder.sweeps()) summary.add(rows, position++);
  return { ...recallJudgement(folder), path: folder.path, summary };
}
