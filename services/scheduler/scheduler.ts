import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Job, Worker } from "bullmq";
import type { Logger } from "pino";
import {
  type Cluster,
  planSchema,
  SCHEDULE_QUEUE_NAME,
  sharedKeys,
  type Tick,
  takesOurJobs,
} from "../../shared/protocol/index.js";
import { LOCK_FILE, MANIFEST_FILE, RunFolder } from "../../shared/runs/index.js";
import { folderAt, historyIn, recordTick, tickIn } from "./history.js";

/** Runs achunify in a process of its own, which keeps this one's event loop free to renew its locks. */
export type Runner = (
  args: readonly string[],
  venue: "workers" | "here",
) => Promise<{ status: number | null; output: string }>;

const LOCK_MS = 8000;

/**
 * Carries out the ticks of every schedule. BullMQ may deliver a tick twice, but a tick's time names its
 * folder: one that has a verdict is left alone, and one that was begun is resumed.
 */
export async function startScheduler(cluster: Cluster, runner: Runner, log: Logger): Promise<Worker> {
  const { Worker } = await import("bullmq");
  const options = {
    connection: cluster.redis,
    prefix: sharedKeys(cluster.prefix).root,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 4,
  };
  const worker = new Worker(SCHEDULE_QUEUE_NAME, (job) => carryOut(job, cluster, runner, log), {
    ...options,
    maxStalledCount: 100,
    runRetryDelay: 1000,
  });
  worker.on("failed", (job, error) => log.warn({ tick: job?.id, cause: error.message }, "a tick was not finished"));
  return worker.on("error", (error) => log.debug({ cause: error.message }, "queue error"));
}

async function carryOut(job: Job<unknown>, cluster: Cluster, runner: Runner, log: Logger): Promise<void> {
  const { name, suite, out } = planSchema.parse(job.data);
  // A scheduler's job has the id repeat:NAME:TIME.
  const folder = folderAt(out, Number(job.id?.split(":").at(-1)));
  if (tickIn(folder).verdict !== "unfinished") return;
  const hasBegun = (): boolean => existsSync(join(folder, MANIFEST_FILE));
  const baseline = lastGoodBefore(folder, out);
  const args = hasBegun()
    ? ["resume", folder]
    : ["run", suite, "--out", folder, ...(baseline === undefined ? [] : ["--baseline", baseline])];
  const workers = await cluster.roster.workers();
  const hasWorkers = workers.some(takesOurJobs);
  log.info({ schedule: name, folder, baseline }, "a tick began");
  const { status, output } = await runner(args, hasWorkers ? "workers" : "here");
  const isFinished = hasBegun() && new RunFolder(folder).manifest.finished;
  const isBadInput = status === 2 && !existsSync(join(folder, LOCK_FILE));
  // BullMQ tries again: the run was interrupted, or the process of an earlier try is still at it.
  if (!isBadInput && (!isFinished || status === null || status === 2))
    throw new Error(output.trim().split("\n")[0] || "it was killed");
  const verdict: Tick["verdict"] = isBadInput ? "error" : status === 1 ? "regression" : "good";
  recordTick({ folder, verdict, summary: output });
  log[verdict === "good" ? "info" : "error"]({ schedule: name, folder, verdict }, "a tick ended");
}

function lastGoodBefore(folder: string, out: string): string | undefined {
  for (const tick of historyIn(out)) if (tick.verdict === "good" && tick.folder < folder) return tick.folder;
  return undefined;
}
