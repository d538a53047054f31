import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Logger } from "pino";
import { z } from "zod";
import { redisAddress } from "../../options/index.js";
import type { Admission } from "../transport.js";
import { connect } from "./connection.js";
import { DEFAULT_PREFIX, QUEUE_NAME, sharedKeys } from "./keys.js";
import { RedisLedger } from "./ledger.js";
import { Roster } from "./roster.js";

/** What BullMQ carries: only a pointer into a ledger, so it can be queued again at any time. */
export const ticketSchema = z.object({ run: z.string(), job: z.string() });
export type Ticket = z.infer<typeof ticketSchema>;

export interface ClusterOptions {
  readonly redis: string;
  readonly prefix?: string;
}

/** One connection to the runs, the workers and the queue under one prefix of a Redis. */
export class Cluster {
  readonly redis: Redis;
  /** Without credentials. */
  readonly address: string;
  readonly hasCredentials: boolean;
  readonly prefix: string;
  readonly queue: Queue<Ticket>;
  readonly roster: Roster;

  private constructor(redis: Redis, url: string, prefix: string, queue: Queue<Ticket>) {
    this.redis = redis;
    this.address = redisAddress(url);
    this.hasCredentials = /[@?]/.test(url);
    this.prefix = prefix;
    this.queue = queue;
    this.roster = new Roster(redis, prefix);
  }

  static async open({ redis: url, prefix = DEFAULT_PREFIX }: ClusterOptions, log: Logger): Promise<Cluster> {
    const redis = await connect(url, log);
    const { Queue } = await import("bullmq");
    const queue = new Queue<Ticket>(QUEUE_NAME, {
      connection: redis,
      prefix: sharedKeys(prefix).tickets,
      streams: { events: { maxLen: 100 } },
      // While a finished job is kept, BullMQ ignores its id, and the ledger could not queue it again.
      defaultJobOptions: { attempts: 5, backoff: 200, removeOnComplete: true, removeOnFail: true },
    });
    // The connection logs its own errors.
    queue.on("error", () => {});
    return new Cluster(redis, url, prefix, queue);
  }

  ledger(runId: string): RedisLedger {
    return new RedisLedger(this.redis, this.prefix, runId);
  }

  /** Of every run, oldest first. One that has just expired may be among them. */
  async ledgers(): Promise<RedisLedger[]> {
    return (await this.redis.smembers(sharedKeys(this.prefix).runs)).sort().map((id) => this.ledger(id));
  }

  /** A job that still has a ticket does not get a second. */
  async issueTickets(run: string, admission: Admission | null): Promise<void> {
    if (admission === null || admission.jobs.length === 0) return;
    await this.queue.addBulk(
      admission.jobs.map((job) => ({
        name: "solve",
        data: { run, job },
        opts: { jobId: `job-${job}`, lifo: admission.end === "front" },
      })),
    );
  }

  /** What the key of a job's ticket has before the job's id. */
  get ticketKey(): string {
    return this.queue.toKey("job-");
  }

  /** Whether more jobs are admitted than there are tickets. Void tickets can hide a loss. */
  async lacksTickets(ledgers: readonly RedisLedger[]): Promise<boolean> {
    const [tickets, ...admitted] = await Promise.all([
      this.queue.getJobCountByTypes("waiting", "active", "delayed"),
      ...ledgers.map(({ keys }) => this.redis.scard(keys.admitted)),
    ]);
    return admitted.reduce((sum, jobs) => sum + jobs, 0) > tickets;
  }

  /** A ticket that a worker holds stays, until the worker finds that it points at nothing. */
  async voidTickets(jobs: readonly string[] | null): Promise<void> {
    await Promise.all(jobs?.map((job) => this.queue.remove(`job-${job}`)) ?? []);
  }

  /** False if there is no such run. */
  async cancel(runId: string): Promise<boolean> {
    const jobs = await this.ledger(runId).halt("cancelled");
    await this.voidTickets(jobs);
    return jobs !== null;
  }

  /** False if there is no such run. */
  async purge(runId: string): Promise<boolean> {
    const jobs = await this.ledger(runId).erase();
    await this.voidTickets(jobs);
    return jobs !== null;
  }

  close(): void {
    this.queue.close().catch(() => {});
    this.redis.disconnect();
  }
}
