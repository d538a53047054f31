import { setTimeout } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Logger } from "pino";
import { z } from "zod";
import { redisAddress } from "../../options/index.js";
import type { Admission } from "../transport.js";
import { type Connection, connect } from "./connection.js";
import { DEFAULT_PREFIX, QUEUE_NAME, sharedKeys } from "./keys.js";
import { RedisLedger } from "./ledger.js";
import { measureRoom, type Room } from "./room.js";
import { Roster } from "./roster.js";
import { Script } from "./script.js";
import { causeOf, RedisUnavailable, UNREACHABLE, withDeadline } from "./trouble.js";

/** What BullMQ carries: only a pointer into a ledger, so it can be queued again at any time. */
export const ticketSchema = z.object({ run: z.string(), job: z.string() });
export type Ticket = z.infer<typeof ticketSchema>;

/** While a finished job is kept, BullMQ ignores its id, and the ledger could not queue it again. */
const TICKET_OPTIONS = { attempts: 5, backoff: 200, removeOnComplete: true, removeOnFail: true };

type BullMq = typeof import("bullmq");

export interface ClusterOptions {
  readonly redis: string;
  readonly prefix?: string;
}

const PROBE = new Script("probe", "redis.call('SET', KEYS[1], ''); redis.call('DEL', KEYS[1])");
const NOW = new Script("now", "local time = redis.call('TIME'); return time[1] * 1000 + math.floor(time[2] / 1000)");

const PROBE_MS = 2000;
const START_MS = 5000;

/** For every queue. The version check needs INFO, which an ACL may deny. */
const QUEUE_OPTIONS = { skipVersionCheck: true, streams: { events: { maxLen: 100 } } } as const;

/** One connection to the runs, the workers and the queue under one prefix of a Redis. */
export class Cluster {
  readonly redis: Connection;
  /** Without credentials. */
  readonly address: string;
  readonly hasCredentials: boolean;
  readonly prefix: string;
  readonly queue: Queue<Ticket>;
  readonly roster: Roster;
  /** As it was at the start. */
  readonly room: Room;
  private readonly bullmq: BullMq;

  private constructor(redis: Connection, url: string, prefix: string, room: Room, bullmq: BullMq) {
    this.redis = redis;
    this.address = redisAddress(url);
    this.hasCredentials = /[@?]/.test(url);
    this.prefix = prefix;
    this.room = room;
    this.bullmq = bullmq;
    this.queue = this.openQueue(QUEUE_NAME, sharedKeys(prefix).tickets);
    this.roster = new Roster(redis, prefix);
  }

  static async open({ redis: url, prefix = DEFAULT_PREFIX }: ClusterOptions, log: Logger): Promise<Cluster> {
    const redis = await connect(url, log);
    const address = redisAddress(url);
    const room = await withDeadline(measureRoom(redis, address, log), START_MS).catch((error: Error) => {
      redis.disconnect();
      throw error instanceof RedisUnavailable
        ? error
        : new RedisUnavailable(`cannot reach Redis at ${address}: ${error.message}`);
    });
    return new Cluster(redis, url, prefix, room, await import("bullmq"));
  }

  openQueue<Data>(name: string, prefix: string = sharedKeys(this.prefix).root): Queue<Data> {
    // The connection logs its own errors. A queue that waited for it, and saw one, would fail for good.
    const options = { ...QUEUE_OPTIONS, connection: this.redis, prefix, skipWaitingForReady: true };
    return new this.bullmq.Queue<Data>(name, options).on("error", () => {});
  }

  /** Why Redis takes no writes now; null if it does. A user who may only read learns nothing from it. */
  async trouble(): Promise<string | null> {
    try {
      // A short absence is no trouble, and in a long one no probes should pile up.
      for (let waitedMs = 0; this.redis.status !== "ready"; waitedMs += 50) {
        if (waitedMs >= PROBE_MS / 2) return UNREACHABLE;
        await setTimeout(50);
      }
      await withDeadline(PROBE.run(this.redis, [sharedKeys(this.prefix).probe], []), PROBE_MS);
      return null;
    } catch (error) {
      return /NOPERM|can't run this command/.test(`${error}`) ? null : causeOf(error as Error);
    }
  }

  /** By the clock of the node that has our keys. */
  async now(): Promise<number> {
    return Number(await NOW.run(this.redis, [sharedKeys(this.prefix).probe], []));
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
        opts: { ...TICKET_OPTIONS, jobId: `job-${job}`, lifo: admission.end === "front" },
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
    if (jobs === null || jobs.length === 0) return;
    // Protocol 4 had its queue directly under the root.
    const hasOldQueue = await this.redis.exists(`${sharedKeys(this.prefix).root}:${QUEUE_NAME}:meta`);
    const old = hasOldQueue ? this.openQueue(QUEUE_NAME) : undefined;
    await Promise.all(jobs.flatMap((job) => [this.queue, old].map((queue) => queue?.remove(`job-${job}`))));
    await old?.close();
  }

  /** False if there is no such run. */
  async cancel(runId: string): Promise<boolean> {
    const jobs = await this.ledger(runId).halt("cancelled");
    await this.voidTickets(jobs);
    return jobs !== null;
  }

  /** False if there is no such run. */
  async purge(runId: string, by: "operator" | "producer" = "operator"): Promise<boolean> {
    const jobs = await this.ledger(runId).erase(by);
    await this.voidTickets(jobs);
    return jobs !== null;
  }

  close(): void {
    this.queue.close().catch(() => {});
    this.redis.disconnect();
  }
}
