/** The one way to carry out a run. `run`, `resume`, `runSuite` and schedules all call it. */

import { join } from "node:path";
import type { Logger } from "pino";
import { replaceFile } from "../../shared/files/index.js";
import { type FinishedRun, Summary } from "../../shared/reports/index.js";
import { CHANGES_FILE, judge, RunFolder, recallJudgement } from "../../shared/runs/index.js";
import { fillFolder, type RowObserver } from "./epochs.js";
import { clearDeadLock, FolderLock } from "./folder/lock.js";
import { checkRowCount, writeManifest } from "./folder/writer.js";
import { type NewRun, planNewRun, type WarningListener } from "./plan/new-run.js";
import type { RunPlan } from "./plan/plan.js";
import { planResumedRun, type ResumedRun, retries } from "./plan/resumed-run.js";

/** How a caller watches and stops a run. */
export interface RunMonitor extends Partial<Omit<RowObserver, "onRowCounts">>, WarningListener {
  /** Stops the run. Its folder keeps what has arrived. */
  readonly signal: AbortSignal;
  readonly log: Logger;
  /** Reports how many more cases are done. It is cheaper than `onRows`, because no row has to be parsed for it. */
  onCases?(cases: number, isNew: boolean): void;
  /** Called once the folder exists. It is not called for a folder that is finished already. */
  onPlan?(plan: RunPlan): Promise<void>;
}

/** From suites to a verdict. Null if the run was detached or stopped, and is left for a later call to finish. */
export async function carryOut(run: NewRun | ResumedRun, monitor: RunMonitor): Promise<FinishedRun | null> {
  const { log } = monitor;
  if (!("resume" in run)) return execute(await planNewRun(run, monitor, log), monitor);
  const isOver = ({ manifest }: RunFolder): boolean => manifest.finished && !retries(run);
  const seen = new RunFolder(run.resume);
  if (isOver(seen)) {
    clearDeadLock(seen.path);
    return judgeAgain(seen);
  }
  const lock = new FolderLock(seen.path);
  try {
    // Read the folder again: before the lock was taken, another producer could finish or replace the run.
    const stored = new RunFolder(run.resume);
    return isOver(stored) ? judgeAgain(stored) : await execute(await planResumedRun(stored, lock, run, log), monitor);
  } finally {
    lock.release();
  }
}

async function execute(plan: RunPlan, monitor: RunMonitor): Promise<FinishedRun | null> {
  const { folder, suite, link, options } = plan;
  let summary = new Summary(suite.caseCount);
  const observer: RowObserver = {
    onWait: monitor.onWait,
    restart() {
      summary = new Summary(suite.caseCount);
      monitor.restart?.();
    },
    onRows(group) {
      summary.add(group.rows, group.position, group.isLast);
      monitor.onRows?.(group);
      monitor.onCases?.(group.rows.length, group.isNew);
    },
    onRowCounts(counts, sweeps) {
      if (monitor.onRows !== undefined || !summary.addCounts(counts, sweeps)) return false;
      monitor.onCases?.(counts.cases, true);
      return true;
    },
  };
  try {
    await monitor.onPlan?.(plan);
    await fillFolder(plan, observer, monitor.signal);
    return options.detach || monitor.signal.aborted ? null : finish(plan, summary);
  } finally {
    folder.lock.release();
    link?.cluster.close();
  }
}

/** The changes against the baseline are written before the manifest says `finished`, so a finished folder has them. */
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
