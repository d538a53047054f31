/** One run of a schedule, from falling due to its verdict. */

import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { Logger } from "pino";
import { type Cluster, causeOf, type DueRun, whyNoWorker, withDeadline } from "../../shared/protocol/index.js";
import { idOfRunIn, MANIFEST_FILE } from "../../shared/runs/index.js";
import type { NewRun, ResumedRun } from "../producer/index.js";
import { baselineFor, folderAt, recordVerdict, scheduledRunIn } from "./history.js";
import type { RunMessage, RunResult } from "./run-main.js";

export interface SchedulerContext {
  readonly cluster: Cluster;
  /** The URL of the cluster's Redis, with its credentials. */
  readonly url: string;
  /** Interrupts the runs in progress. */
  readonly signal: AbortSignal;
  readonly log: Logger;
}

const RUN_MAIN = fileURLToPath(new URL("./run-main.js", import.meta.url));

/** Only the first try uses the workers. Later tries solve on this machine. */
const MAX_TRIES = 3;

const POLL_MS = 2000;

/** A run leaves the cluster after this many polls in a row with no usable worker. Restarting workers takes fewer. */
const MAX_POLLS_WITHOUT_WORKERS = 5;

/**
 * BullMQ may hand out a due run twice. That is safe because the due time names the folder: a folder that has a verdict
 * is left alone, and an unfinished folder is resumed. This throws only if `serve` is stopping, so that BullMQ hands the
 * run to the next `serve`.
 */
export async function carryOutDueRun(due: DueRun, isLastRetry: boolean, context: SchedulerContext): Promise<void> {
  const folder = folderAt(due.out, due.time);
  if (scheduledRunIn(folder).verdict !== "unfinished") return;
  const log = context.log.child({ schedule: due.name, folder });
  const result = await resultOf(due, folder, { ...context, log });
  const verdict = result.verdict === "unfinished" || result.verdict === "busy" ? "error" : result.verdict;
  const hasEnded = verdict === result.verdict;
  if (!hasEnded && context.signal.aborted && !isLastRetry) throw new Error("it was interrupted");
  try {
    recordVerdict({ isSound: false, ...result, folder, verdict });
  } catch (error) {
    log.error({ cause: (error as Error).message }, "the verdict of a scheduled run could not be written");
  }
  log[verdict === "good" ? "info" : "error"]({ verdict }, "a scheduled run ended");
}

async function resultOf({ suite, out }: DueRun, folder: string, context: SchedulerContext): Promise<RunResult> {
  const { cluster, url, signal, log } = context;
  const baseline = baselineFor(out, folder);
  let isLocal = (await whyClusterIsUnusable(cluster)) !== null;
  log.info({ baseline }, "a scheduled run began");
  for (let tries = 1; ; ) {
    const options = { redis: isLocal ? undefined : url, prefix: cluster.prefix, detach: false };
    const run = existsSync(join(folder, MANIFEST_FILE))
      ? { resume: folder, options, isLocal }
      : { suites: [suite], options: { ...options, out: folder, baseline }, isLocal };
    const result = await inOwnProcess(run, context);
    if (isLocal && result.verdict !== "busy") dropLedger(cluster, folder);
    if (signal.aborted) return result;
    if (result.verdict === "busy") {
      // The process that an earlier `serve` started is still writing the folder.
      await setTimeout(POLL_MS);
    } else if (result.verdict !== "unfinished" || tries++ === MAX_TRIES) return result;
    else {
      log.warn({ cause: result.summary.trim() }, "a scheduled run goes on without the workers");
      isLocal = true;
    }
  }
}

/** The run is sent as a message, because arguments would show the Redis password to anyone who lists processes. */
async function inOwnProcess(run: NewRun | ResumedRun, { cluster, signal, log }: SchedulerContext): Promise<RunResult> {
  const child = fork(RUN_MAIN, { stdio: ["ignore", "ignore", "ignore", "ipc"] });
  const interrupt = (): boolean => child.kill("SIGTERM");
  let pollsWithoutWorkers = 0;
  let whyInterrupted: string | null = null;
  const poll = async (): Promise<void> => {
    const cause = await whyClusterIsUnusable(cluster);
    pollsWithoutWorkers = cause === null ? 0 : pollsWithoutWorkers + 1;
    if (pollsWithoutWorkers < MAX_POLLS_WITHOUT_WORKERS) return;
    whyInterrupted = cause;
    interrupt();
  };
  const timer = run.isLocal ? undefined : setInterval(poll, POLL_MS);
  signal.addEventListener("abort", interrupt);
  child.send(run);
  const result = await new Promise<RunResult>((resolve) => {
    child.on("message", (message: RunMessage) => ("note" in message ? log.warn(message.note) : resolve(message)));
    child.on("error", (error) => resolve({ verdict: "unfinished", summary: `error: ${error.message}\n` }));
    child.once("close", () => resolve({ verdict: "unfinished", summary: "error: its process was killed\n" }));
  });
  clearInterval(timer);
  signal.removeEventListener("abort", interrupt);
  return result.verdict === "unfinished" && whyInterrupted !== null ? { ...result, summary: whyInterrupted } : result;
}

async function whyClusterIsUnusable(cluster: Cluster): Promise<string | null> {
  return (await cluster.writeError()) ?? withDeadline(cluster.registry.workers(), POLL_MS).then(whyNoWorker, causeOf);
}

/** Removes what an earlier try left in Redis. If that fails, the ledger expires by itself. */
function dropLedger(cluster: Cluster, folder: string): void {
  const id = idOfRunIn(folder);
  if (id !== undefined) cluster.purge(id, "producer").catch(() => {});
}
