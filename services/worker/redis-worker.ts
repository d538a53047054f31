import type { Job as QueuedJob } from "bullmq";
import type { Logger } from "pino";
import {
  connect,
  KEY_PREFIX,
  PROTOCOL_VERSION,
  QUEUE_NAME,
  RedisLedger,
  redisAddress,
  TicketQueue,
  ticketSchema,
  withDeadline,
} from "../../shared/protocol/index.js";
import { thisWorker } from "../../shared/solver/index.js";
import { processJob } from "./process-job.js";
import { SolverPool } from "./solver-pool.js";

export interface WorkerOptions {
  readonly redis: string;
  readonly concurrency: number;
  readonly log: Logger;
}

export interface RunningWorker {
  /** Lets running slices finish for a moment, then hands back the rest. It never waits long for Redis. */
  stop(): Promise<void>;
}

/** A dead worker's job is queued again within the lock's life and two checks. */
const LOCK_MS = 8000;
const STALL_CHECK_MS = 2000;

const GRACE_MS = 3000;
const HAND_BACK_MS = 2000;

export async function startWorker({ redis: url, concurrency, log }: WorkerOptions): Promise<RunningWorker> {
  const redis = await connect(url, log);
  const queue = await TicketQueue.open(redis);
  const pool = new SolverPool();

  const take = async (queued: QueuedJob<unknown>): Promise<void> => {
    const { protocol, run, job } = ticketSchema.parse(queued.data);
    if (protocol !== PROTOCOL_VERSION) {
      throw new Error(`the job is of protocol ${protocol}, and this worker speaks ${PROTOCOL_VERSION}`);
    }
    const ledger = new RedisLedger(redis, run);
    const ready = await processJob(job, ledger, pool, log.child({ run }));
    if (ready !== null) await queue.add(run, ready, "front");
    // An earlier taker may have died between its commit and queueing the children.
    else if (queued.attemptsStarted > 1) await queue.add(run, await ledger.pendingJobs(), "front");
  };

  const { Worker } = await import("bullmq");
  const worker = new Worker<unknown>(QUEUE_NAME, take, {
    connection: redis,
    prefix: KEY_PREFIX,
    concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    // Solving happens in child processes, so a stall tells of the machine and not of the job.
    maxStalledCount: 100,
  });
  worker.on("failed", (queued, error) => log.warn({ ticket: queued?.id, cause: error.message }, "handed a job back"));
  worker.on("error", (error) => log.debug({ cause: error.message }, "queue error"));
  await worker.waitUntilReady();
  log.info({ worker: thisWorker(), redis: redisAddress(url), concurrency }, "ready");

  return {
    async stop(): Promise<void> {
      const closed = worker.close();
      await withDeadline(closed, GRACE_MS).catch(() => {});
      pool.close();
      await withDeadline(closed, HAND_BACK_MS).catch(() => log.warn("could not hand back; the locks will lapse"));
      redis.disconnect();
      log.info({ worker: thisWorker() }, "stopped");
    },
  };
}
