import type { Redis } from "ioredis";
import type { Logger } from "pino";
import {
  connect,
  type Delivery,
  deliveryHeaderSchema,
  type Outcome,
  RedisLedger,
  TicketQueue,
  type Transport,
  withDeadline,
} from "../../shared/protocol/index.js";

/** After this long with no delivery, the queue is checked against the ledger. */
const SILENCE_MS = 5000;

const DELIVERIES_PER_READ = 64;
const CLOSE_MS = 3000;

/** Hands a run to the workers on a Redis. */
export class RedisTransport implements Transport {
  private submissionCount = 0;
  private lastRead = "0";
  private unacknowledged: string[] = [];
  private heardAt = performance.now();
  private hadWorkers = true;
  private readonly ledger: RedisLedger;
  private readonly redis: Redis;
  private readonly queue: TicketQueue;
  private readonly runId: string;
  private readonly log: Logger;

  private constructor(redis: Redis, queue: TicketQueue, runId: string, log: Logger) {
    this.redis = redis;
    this.queue = queue;
    this.runId = runId;
    this.log = log;
    this.ledger = new RedisLedger(redis, runId);
  }

  static async open(url: string, runId: string, log: Logger): Promise<RedisTransport> {
    const redis = await connect(url, log);
    return new RedisTransport(redis, await TicketQueue.open(redis), runId, log);
  }

  async submit(outcome: Outcome): Promise<void> {
    await this.ledger.commit(++this.submissionCount, outcome);
    await this.queue.add(
      this.runId,
      outcome.children.map((child) => child.id),
      "back",
    );
  }

  async collect(waitMs: number): Promise<Delivery[]> {
    const from = ["STREAMS", this.ledger.keys.deliveries, this.lastRead] as const;
    const reply = await (waitMs > 0
      ? this.redis.xreadBuffer("COUNT", DELIVERIES_PER_READ, "BLOCK", waitMs, ...from)
      : this.redis.xreadBuffer("COUNT", DELIVERIES_PER_READ, ...from));
    const records = reply?.[0][1] ?? [];
    if (records.length > 0) this.heardAt = performance.now();
    else if (performance.now() - this.heardAt > SILENCE_MS) await this.repair();
    return records.map(([id, [, header, , output]]) => {
      this.lastRead = id.toString();
      this.unacknowledged.push(this.lastRead);
      return { ...deliveryHeaderSchema.parse(JSON.parse(header.toString())), output };
    });
  }

  async acknowledge(): Promise<void> {
    const ids = this.unacknowledged;
    this.unacknowledged = [];
    if (ids.length > 0) await this.redis.call("XDEL", [this.ledger.keys.deliveries, ...ids]);
  }

  /** Tickets that are still queued then point at nothing, and workers drop them. */
  async close(): Promise<void> {
    await withDeadline(Promise.all([this.ledger.erase(), this.queue.close()]), CLOSE_MS).catch((error: Error) => {
      this.log.warn({ cause: error.message }, "could not remove the run from Redis");
    });
    this.redis.disconnect();
  }

  /** A ticket is lost if its job failed on every attempt, or if BullMQ dropped it. */
  private async repair(): Promise<void> {
    await this.queue.add(this.runId, await this.ledger.pendingJobs(), "back");
    const hasWorkers = (await this.queue.workerCount()) > 0;
    if (this.hadWorkers && !hasWorkers)
      this.log.warn("waiting for a worker; start one with: achunify worker --redis URL");
    this.hadWorkers = hasWorkers;
    this.heardAt = performance.now();
  }
}
