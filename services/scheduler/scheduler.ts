import type { Job, Worker, WorkerOptions } from "bullmq";
import {
  causeOf,
  firingSchema,
  isRefusal,
  planSchema,
  SCHEDULE_QUEUE_NAME,
  Schedules,
  sharedKeys,
  TICK_QUEUE_NAME,
} from "../../shared/protocol/index.js";
import { withFixedDraws } from "./cron.js";
import { carryOutTick, type TickContext } from "./tick.js";

const LOCK_MS = 8000;

/** Ticks of different schedules that one `serve` carries out at once. */
const MAX_TICKS = 100;

/** BullMQ would ask a Redis that refuses it again at once. */
const REST_MS = 2000;

/** Carries out the ticks of every schedule, until the signal aborts. Returns a way to wait for their end. */
export async function startScheduler(context: TickContext): Promise<{ close(): Promise<unknown> }> {
  const { cluster, log } = context;
  const bullmq = await import("bullmq");
  const schedules = new Schedules(cluster);
  // Earlier versions stored an H as it was typed.
  const fixDraws = async (): Promise<void> => {
    for (const { cron, tz, next: _, ...plan } of await schedules.list()) {
      const fixed = withFixedDraws(cron, plan.name);
      if (fixed !== cron) await schedules.add(plan, fixed, tz);
    }
  };
  await fixDraws().catch((error: Error) => log.warn({ cause: causeOf(error) }, "could not check the schedules"));
  const options: WorkerOptions = {
    connection: cluster.redis,
    prefix: sharedKeys(cluster.prefix).root,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 4,
    maxStalledCount: 100,
    runRetryDelay: 1000,
    skipVersionCheck: true,
  };
  // A scheduler's job has the id repeat:NAME:TIME.
  const fire = (job: Job<unknown>): Promise<void> =>
    schedules.queueTick({ ...planSchema.parse(job.data), time: Number(job.id?.split(":").at(-1)) });
  const tick = (job: Job<unknown>): Promise<void> =>
    carryOutTick(firingSchema.parse(job.data), job.attemptsMade + 1 === job.opts.attempts, context);
  const workers = [
    new bullmq.Worker(SCHEDULE_QUEUE_NAME, fire, options),
    new bullmq.Worker(TICK_QUEUE_NAME, tick, { ...options, concurrency: MAX_TICKS }),
  ];
  for (const worker of workers) watch(worker, context);
  return { close: () => Promise.all(workers.map((worker) => worker.close())) };
}

function watch(worker: Worker, { log, signal }: TickContext): void {
  let said: string | undefined;
  worker.on("failed", (job, error) => log.warn({ tick: job?.id, cause: error.message }, "a tick was not finished"));
  worker.on("active", () => {
    said = undefined;
  });
  worker.on("error", (error) => {
    log.debug({ cause: error.message }, "queue error");
    if (!isRefusal(error) || worker.isPaused()) return;
    if (said !== causeOf(error)) log.error({ cause: causeOf(error) }, "schedules wait until Redis takes writes again");
    said = causeOf(error);
    void worker.pause(true);
    setTimeout(() => signal.aborted || worker.resume(), REST_MS).unref();
  });
}
