import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { z } from "zod";
import { PROTOCOL_VERSION } from "../jobs.js";
import { KEY_PREFIX, QUEUE_NAME } from "./keys.js";

/** What BullMQ carries: only a pointer into a ledger, so it can be queued again at any time. */
export const ticketSchema = z.object({ protocol: z.int(), run: z.string(), job: z.string() });
export type Ticket = z.infer<typeof ticketSchema>;

/** Children go to the front: depth first keeps the frontier small. */
export type QueueEnd = "front" | "back";

export class TicketQueue {
  private readonly queue: Queue<Ticket>;

  private constructor(queue: Queue<Ticket>) {
    this.queue = queue;
  }

  static async open(redis: Redis): Promise<TicketQueue> {
    const { Queue } = await import("bullmq");
    const queue = new Queue<Ticket>(QUEUE_NAME, {
      connection: redis,
      prefix: KEY_PREFIX,
      streams: { events: { maxLen: 100 } },
      // While a finished job is kept, BullMQ ignores its id, and the ledger could not queue it again.
      defaultJobOptions: { attempts: 5, backoff: 200, removeOnComplete: true, removeOnFail: true },
    });
    // The connection logs its own errors.
    queue.on("error", () => {});
    return new TicketQueue(queue);
  }

  /** A job that is still in the queue is not added twice. */
  async add(run: string, jobs: readonly string[], end: QueueEnd): Promise<void> {
    if (jobs.length === 0) return;
    await this.queue.addBulk(
      jobs.map((job) => ({
        name: "solve",
        data: { protocol: PROTOCOL_VERSION, run, job },
        opts: { jobId: `job-${run}-${job}`, lifo: end === "front" },
      })),
    );
  }

  workerCount(): Promise<number> {
    return this.queue.getWorkersCount();
  }

  close(): Promise<void> {
    return this.queue.close();
  }
}
