/** What `run` and `resume` share: conducting a folder, and showing how that goes. */
import { resolve } from "node:path";
import type { Logger } from "pino";
import { concurrencyFor, conduct, type HeldFolder, linkTo as openLink } from "../../services/producer/index.js";
import { localWorker } from "../../services/worker/index.js";
import { counted, printable } from "../../shared/cases/index.js";
import type { RunOptions } from "../../shared/options/index.js";
import { type Link, MemoryTransport } from "../../shared/protocol/index.js";
import { Summary } from "../../shared/reports/index.js";
import { disagreements, RunFolder, unlikeMachines } from "../../shared/runs/index.js";
import { findSuite, type Suite } from "../../shared/suites/index.js";
import { asCommandError, checkRedisUrl } from "../errors.js";
import { CommandError, EXIT, type ExitStatus } from "../exit.js";
import { showProgress } from "../terminal/progress.js";
import { shellWord } from "../terminal/shell.js";
import { stopSignal } from "../terminal/signals.js";
import { printIfRead, terminalWidth, warn } from "../terminal/streams.js";
import { compare } from "./compare.js";

export interface Following {
  readonly folder: HeldFolder;
  readonly suite: Suite;
  readonly link: Link | undefined;
  readonly concurrency: number | undefined;
  readonly detach?: boolean;
  readonly log: Logger;
}

const MAX_DISAGREEMENTS_SHOWN = 20;

/** Like the producer's own, but a bad URL is bad usage. */
export function linkTo(options: RunOptions, runId: string, log: Logger): Promise<Link | undefined> {
  return openLink({ ...options, redis: options.redis && checkRedisUrl(options.redis) }, runId, log);
}

/** Says so if it is a ready suite, since the user may have meant a file of their own. */
export function suiteAt(file: string): string {
  const found = findSuite(file);
  if (resolve(found) !== resolve(file)) warn(printable(`using the ready suite ${found}`));
  return found;
}

export async function follow(following: Following): Promise<ExitStatus> {
  const { folder, suite, link, detach, log } = following;
  const concurrency = concurrencyFor(suite, following.concurrency);
  const signal = stopSignal();
  const progress = await showProgress(suite.caseCount, log);
  let summary = new Summary(suite.caseCount);
  try {
    await conduct({
      ...following,
      venue: link ?? (() => new MemoryTransport(localWorker(concurrency, log))),
      signal,
      observer: {
        restart() {
          summary = new Summary(suite.caseCount);
          progress.restart();
        },
        rows(rows, position, isNew) {
          summary.add(rows, position);
          progress.advance(rows.length, isNew);
        },
      },
    });
    if (signal.aborted) throw new CommandError(EXIT.incomplete, "interrupted");
  } catch (error) {
    const { status, message, details } = error instanceof CommandError ? error : asCommandError(error);
    throw new CommandError(status, message, [...details, ...nextSteps(folder, link)]);
  } finally {
    progress.stop();
    folder.lock.release();
    link?.cluster.close();
  }
  if (!detach) return conclude(folder.path, summary, suite.comparesEngines);
  printIfRead(
    [
      `submitted run ${folder.manifest.id}: ${counted(suite.caseCount, "case")}`,
      ...nextSteps(folder, link).map(printable),
    ].join("\n"),
  );
  return EXIT.ok;
}

/** Prints the summary of a finished folder, and returns its verdict. */
export function conclude(path: string, summary: Summary, comparesEngines: boolean): ExitStatus {
  printIfRead(summary.lines(performance.now(), terminalWidth()).join("\n"));
  const folder = new RunFolder(path);
  const agrees = !comparesEngines || checkAgreement(folder);
  const { baseline, threshold } = folder.manifest.options;
  const regressed =
    typeof baseline === "string" &&
    compare(baseline, path, { threshold: typeof threshold === "number" ? threshold : undefined }) === EXIT.failed;
  const mixed =
    typeof baseline === "string" || folder.manifest.provenance.seed === undefined ? null : unlikeMachines([folder]);
  if (mixed !== null) warn(printable(`warning: ${mixed}`));
  if (summary.unanswered > 0)
    printIfRead(printable(`to try again, with new limits if you like: achunify resume ${shellWord(path)} --retry`));
  printIfRead(`run folder: ${printable(path)}`);
  printIfRead(printable(`for a report: achunify report ${shellWord(path)} --out report.html`));
  return !agrees || regressed || summary.failed > 0 ? EXIT.failed : summary.unanswered > 0 ? EXIT.incomplete : EXIT.ok;
}

function nextSteps({ path, manifest }: HeldFolder, link: Link | undefined): string[] {
  if (link === undefined) return [`to go on: achunify resume ${shellWord(path)}`];
  const { address, prefix, hasCredentials } = link.cluster;
  const where = `--redis ${hasCredentials ? "URL" : address}${manifest.options.prefix === undefined ? "" : ` --prefix ${prefix}`}`;
  return [
    `to go on:  achunify resume ${shellWord(path)} ${where}`,
    `to cancel: achunify cancel ${manifest.id} ${where}`,
  ];
}

function checkAgreement(folder: RunFolder): boolean {
  let problems = 0;
  for (const message of disagreements(folder))
    if (problems++ < MAX_DISAGREEMENTS_SHOWN) printIfRead(printable(message));
  printIfRead(
    problems === 0
      ? "the engines agree wherever both answered"
      : `the engines disagree on ${counted(problems, "problem")}`,
  );
  return problems === 0;
}
