import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Job, Worker } from "bullmq";
import type { Logger } from "pino";
import {
  type Cluster,
  planSchema,
  SCHEDULE_QUEUE_NAME,
  sharedKeys,
  takesOurJobs,
} from "../../shared/protocol/index.js";
import { MANIFEST_FILE } from "../../shared/runs/index.js";
import type { NewRun, ResumedRun } from "../producer/index.js";
import { folderAt, historyIn, recordTick, tickIn } from "./history.js";
import type { TickResult } from "./tick-main.js";

export interface SchedulerOptions {
  readonly cluster: Cluster;
  /** Of the cluster, with its credentials. */
  readonly url: string;
  /** Interrupts the tick in hand. */
  readonly signal: AbortSignal;
  readonly log: Logger;
}

const TICK_MAIN = fileURLToPath(new URL("./tick-main.js", import.meta.url));

const LOCK_MS = 8000;

/**
 * Carries out the ticks of every schedule. BullMQ may deliver a tick twice, but a tick's time names its
 * folder: one that has a verdict is left alone, and one that was begun is resumed.
 */
export async function startScheduler(scheduler: SchedulerOptions): Promise<Worker> {
  const { cluster, log } = scheduler;
  const { Worker } = await import("bullmq");
  const options = {
    connection: cluster.redis,
    prefix: sharedKeys(cluster.prefix).root,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 4,
  };
  const worker = new Worker(SCHEDULE_QUEUE_NAME, (job) => tick(job, scheduler), {
    ...options,
    maxStalledCount: 100,
    runRetryDelay: 1000,
  });
  worker.on("failed", (job, error) => log.warn({ tick: job?.id, cause: error.message }, "a tick was not finished"));
  return worker.on("error", (error) => log.debug({ cause: error.message }, "queue error"));
}

async function tick(job: Job<unknown>, { cluster, url, signal, log }: SchedulerOptions): Promise<void> {
  const { name, suite, out } = planSchema.parse(job.data);
  // A scheduler's job has the id repeat:NAME:TIME.
  const folder = folderAt(out, Number(job.id?.split(":").at(-1)));
  if (tickIn(folder).verdict !== "unfinished") return;
  const baseline = lastGoodBefore(folder, out);
  const hasWorkers = (await cluster.roster.workers()).some(takesOurJobs);
  const options = { redis: hasWorkers ? url : undefined, prefix: cluster.prefix, detach: false };
  const run = existsSync(join(folder, MANIFEST_FILE))
    ? { resume: folder, options }
    : { suites: [suite], options: { ...options, out: folder, baseline } };
  log.info({ schedule: name, folder, baseline }, "a tick began");
  const { verdict, summary } = await inOwnProcess(run, signal);
  // BullMQ tries again: the run was interrupted, or the process of an earlier try is still at it.
  if (verdict === "unfinished") throw new Error(summary.trim());
  recordTick({ folder, verdict, summary });
  log[verdict === "good" ? "info" : "error"]({ schedule: name, folder, verdict }, "a tick ended");
}

/** The run goes in a message, which keeps the password out of sight. */
function inOwnProcess(run: NewRun | ResumedRun, signal: AbortSignal): Promise<TickResult> {
  const child = fork(TICK_MAIN, { stdio: ["ignore", "ignore", "ignore", "ipc"] });
  const interrupt = (): boolean => child.kill("SIGTERM");
  signal.addEventListener("abort", interrupt);
  child.send(run);
  return new Promise<TickResult>((resolve, reject) => {
    child.once("message", resolve).on("error", reject);
    child.once("close", () => resolve({ verdict: "unfinished", summary: "it was killed" }));
  }).finally(() => signal.removeEventListener("abort", interrupt));
}

function lastGoodBefore(folder: string, out: string): string | undefined {
  for (const tick of historyIn(out)) if (tick.verdict === "good" && tick.folder < folder) return tick.folder;
  return undefined;
}
