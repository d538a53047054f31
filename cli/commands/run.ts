/** `run` and `resume`: they carry out a run and show its progress. */

import { carryOut, type NewRun, type ResumedRun, type RunPlan } from "../../services/producer/index.js";
import { counted, printable, shellWord } from "../../shared/cases/index.js";
import { tuneCompiler } from "../../shared/host/index.js";
import type { GivenOptions } from "../../shared/options/index.js";
import { closingLines, type FinishedRun } from "../../shared/reports/index.js";
import { asCommandError } from "../errors.js";
import { CommandError, EXIT, EXIT_FOR, type ExitStatus } from "../exit.js";
import { withCheckedRedis } from "../options.js";
import { suiteAt } from "../ready-suite.js";
import { openLog } from "../terminal/log.js";
import { type ProgressBar, showProgress } from "../terminal/progress.js";
import { stopSignal } from "../terminal/signals.js";
import { printIfRead, terminalWidth, warn } from "../terminal/streams.js";

export type RunCommandOptions = GivenOptions & { readonly logLevel: string };

export function run(files: readonly string[], { logLevel, ...given }: RunCommandOptions): Promise<ExitStatus> {
  const options = withCheckedRedis(given);
  tuneCompiler();
  return showRun({ suites: files.map(suiteAt), options }, logLevel);
}

export function resume(
  path: string,
  { logLevel, retry, suite, ...given }: RunCommandOptions & { retry?: boolean; suite?: readonly string[] },
): Promise<ExitStatus> {
  return showRun({ resume: path, options: withCheckedRedis(given), retry, movedTo: suite }, logLevel);
}

async function showRun(run: NewRun | ResumedRun, logLevel: string): Promise<ExitStatus> {
  const interruption = new AbortController();
  const onWarning = (message: string): void => warn(`warning: ${message}`);
  let plan: RunPlan | undefined;
  let progress: ProgressBar | undefined;
  let finished: FinishedRun | null;
  try {
    finished = await carryOut(run, {
      signal: interruption.signal,
      log: openLog("producer", logLevel),
      onWarning,
      onNote: (message) => warn(`note: ${message}`),
      async onPlan(made) {
        plan = made;
        // Signals are caught only from here on. Before the folder exists, there is nothing to save.
        stopSignal().addEventListener("abort", () => interruption.abort());
        progress = await showProgress(made.suite.caseCount, made.log);
      },
      restart: () => progress?.restart(),
      onCases: (cases, isNew) => progress?.onCases(cases, isNew),
      onWait: (currentCase) => progress?.onWait(currentCase),
    });
    if (finished === null && interruption.signal.aborted) throw new CommandError(EXIT.incomplete, "interrupted");
  } catch (error) {
    const { status, message, details } = asCommandError(error);
    throw new CommandError(status, message, [...details, ...(plan === undefined ? [] : nextSteps(plan))]);
  } finally {
    progress?.stop();
  }
  if (finished === null) return showDetached(plan as RunPlan);
  for (const warning of finished.warnings) onWarning(warning);
  printIfRead(closingLines(finished, performance.now(), terminalWidth()).join("\n"));
  return EXIT_FOR[finished.verdict];
}

function showDetached(plan: RunPlan): ExitStatus {
  const heading = `submitted run ${plan.folder.manifest.id}: ${counted(plan.suite.caseCount, "case")}`;
  printIfRead([heading, ...nextSteps(plan).map(printable)].join("\n"));
  return EXIT.ok;
}

function nextSteps({ folder: { path, manifest }, link }: RunPlan): string[] {
  if (link === undefined) return [`to go on: achunify resume ${shellWord(path)}`];
  const { address, prefix, hasCredentials } = link.cluster;
  const where = `--redis ${hasCredentials ? "URL" : address}${manifest.options.prefix === undefined ? "" : ` --prefix ${prefix}`}`;
  return [
    `to go on:  achunify resume ${shellWord(path)} ${where}`,
    `to cancel: achunify cancel ${manifest.id} ${where}`,
  ];
}
