import { randomUUID } from "node:crypto";
import type { Logger } from "pino";
import { type Delivery, PROTOCOL_VERSION } from "../jobs.js";
import type { Outcome } from "../outcome.js";
import { readDelivery } from "../seals.js";
import type { Cursor, Transport } from "../transport.js";
import type { Cluster } from "./cluster.js";
import { RedisUnavailable, withDeadline } from "./connection.js";
import { LedgerDamaged, type Meta, type RedisLedger } from "./ledger.js";
import { takesOurJobs } from "./roster.js";

export interface Link {
  readonly cluster: Cluster;
  readonly runId: string;
  /** How long Redis may stay away before the producer gives up. */
  readonly patienceMs: number;
  readonly log: Logger;
}

export type RunDescription = Pick<Meta, "name" | "startedAt" | "cases" | "solved">;

export const DEFAULT_PATIENCE_MS = 120_000;

/** After this long with no delivery, the producer looks whether there are workers. */
const SILENCE_MS = 3000;

const DELIVERIES_PER_READ = 64;
const ERASE_MS = 3000;
const BEFORE_FIRST_DELIVERY = "0";

/**
 * Hands a run to the workers on a Redis. It throws `LedgerDamaged` if Redis has forgotten or changed
 * anything, after which only what is on disk can be trusted.
 */
export class RedisTransport implements Transport {
  firstTurn = 0;
  slots = 0;
  cursor: Cursor;
  private readonly owner = randomUUID();
  private submissions = 0;
  private saved = 0;
  private unacknowledged: string[] = [];
  private server: string | undefined;
  private heardAt = performance.now();
  private hadWorkers = true;
  private readonly ledger: RedisLedger;
  private readonly link: Link;

  private constructor(link: Link, cursor: Cursor) {
    this.link = link;
    this.cursor = cursor;
    this.ledger = link.cluster.ledger(link.runId);
  }

  /** Starts a new ledger for the run, in place of any that it had. */
  static async begin(link: Link, run: RunDescription): Promise<RedisTransport> {
    const transport = new RedisTransport(link, { epoch: randomUUID(), lastRead: BEFORE_FIRST_DELIVERY });
    const { ledger, owner, cursor } = transport;
    transport.server = await transport.serverId();
    transport.slots = await transport.patiently(link.cluster.roster.slotCount());
    const meta = {
      ...run,
      protocol: PROTOCOL_VERSION,
      epoch: cursor.epoch,
      owner,
      state: "open",
      last: cursor.lastRead,
    } as const;
    await transport.patiently(ledger.begin(meta).then((jobs) => link.cluster.voidTickets(jobs)));
    return transport;
  }

  /** Takes over the ledger of an earlier producer. Null if it is gone, or of no use to this version. */
  static async adopt(link: Link, cursor: Cursor): Promise<RedisTransport | null> {
    const transport = new RedisTransport(link, cursor);
    const { ledger, owner } = transport;
    transport.server = await transport.serverId();
    if (!(await transport.patiently(ledger.adopt(cursor.epoch, owner)))) return null;
    const meta = await transport.patiently(ledger.meta());
    if (meta?.protocol !== PROTOCOL_VERSION) return null;
    transport.firstTurn = meta.nextTurn;
    transport.submissions = meta.submissions;
    transport.saved = meta.saved;
    await transport.recallSaved();
    return transport;
  }

  async submit(outcome: Outcome, nextTurn: number): Promise<void> {
    const admission = await this.patiently(this.ledger.submit(this.owner, ++this.submissions, outcome, nextTurn));
    // It was sent twice, or the run is cancelled, or something is wrong.
    if (admission === null) await this.check(await this.patiently(this.ledger.meta()));
    await this.patiently(this.link.cluster.issueTickets(this.link.runId, admission));
  }

  async collect(waitMs: number): Promise<Delivery[] | null> {
    const { redis } = this.link.cluster;
    const from = ["STREAMS", this.ledger.keys.deliveries, this.cursor.lastRead] as const;
    // The record is read first, so the stream is never behind it.
    const [slots, pending, found, reply] = await this.patiently(
      Promise.all([
        this.link.cluster.roster.slotCount(),
        redis.hlen(this.ledger.keys.pending),
        this.ledger.meta(),
        waitMs > 0
          ? redis.xreadBuffer("COUNT", DELIVERIES_PER_READ, "BLOCK", waitMs, ...from)
          : redis.xreadBuffer("COUNT", DELIVERIES_PER_READ, ...from),
      ]),
    );
    const meta = await this.check(found);
    this.slots = slots;
    const records = reply?.[0][1] ?? [];
    if (records.length > 0) return records.map(([id, fields]) => this.read(id.toString(), fields));
    if (meta.last !== this.cursor.lastRead) throw new LedgerDamaged("Redis has forgotten some results");
    if (meta.state === "cancelled") return null;
    // The producer waits only while some case is open, and then some job must be pending.
    if (waitMs > 0 && pending === 0) throw new LedgerDamaged("Redis has forgotten some jobs");
    if (performance.now() - this.heardAt > SILENCE_MS) await this.lookForWorkers();
    return [];
  }

  async acknowledge(): Promise<void> {
    const sent = this.ledger.acknowledge(this.owner, this.saved, this.unacknowledged.splice(0));
    await this.patiently(sent.then((admission) => this.link.cluster.issueTickets(this.link.runId, admission)));
  }

  async erase(): Promise<void> {
    await withDeadline(this.link.cluster.purge(this.link.runId), ERASE_MS).catch((error: Error) => {
      this.link.log.warn({ cause: error.message }, "could not remove the run from Redis; it will expire");
    });
  }

  close(): void {}

  private read(id: string, [, previous, , written, , header, , output]: readonly Buffer[]): Delivery {
    if (previous?.toString() !== this.cursor.lastRead) throw new LedgerDamaged("Redis has forgotten some results");
    const delivery = output === undefined ? null : readDelivery(header.toString(), output);
    if (delivery === null) throw new LedgerDamaged("a result is not as it was written");
    this.cursor = { ...this.cursor, lastRead: id };
    this.saved = Number(written.toString()) || this.saved;
    this.unacknowledged.push(id);
    this.heardAt = performance.now();
    return delivery;
  }

  /** The earlier producer may have died between saving deliveries and saying so. They must not hold the run. */
  private async recallSaved(): Promise<void> {
    const records = await this.patiently(
      this.link.cluster.redis.xrangeBuffer(this.ledger.keys.deliveries, "-", this.cursor.lastRead),
    );
    for (const [id, [, , , written]] of records) {
      this.unacknowledged.push(id.toString());
      this.saved = Number(written?.toString()) || this.saved;
    }
  }

  private async check(meta: Meta | null): Promise<Meta> {
    if (meta?.owner !== this.owner) {
      if ((await this.serverId()) !== this.server)
        throw new LedgerDamaged("Redis was restarted, and has forgotten the run");
      throw new RedisUnavailable(
        meta === null ? "the run was purged from Redis" : "another producer has taken over the run",
      );
    }
    if (meta.state === "damaged") throw new LedgerDamaged("a worker found a job that is not as it was written");
    if (meta.state === "open" && meta.submissions !== this.submissions)
      throw new LedgerDamaged("Redis has forgotten some jobs");
    return meta;
  }

  private async lookForWorkers(): Promise<void> {
    const workers = await this.patiently(this.link.cluster.roster.workers());
    const hasWorkers = workers.some(takesOurJobs);
    if (this.hadWorkers && !hasWorkers) {
      const advice =
        workers.length === 0 ? "start one with: achunify worker --redis URL" : "achunify status says why none can help";
      this.link.log.warn(`waiting for a worker; ${advice}`);
    }
    this.hadWorkers = hasWorkers;
    this.heardAt = performance.now();
  }

  /** It changes when Redis restarts or fails over. */
  private async serverId(): Promise<string | undefined> {
    return /^run_id:(\S+)/m.exec(await this.patiently(this.link.cluster.redis.info("server")))?.[1];
  }

  private async patiently<Result>(request: Promise<Result>): Promise<Result> {
    try {
      return await withDeadline(request, this.link.patienceMs);
    } catch (error) {
      if (error instanceof LedgerDamaged) throw error;
      throw new RedisUnavailable(`Redis at ${this.link.cluster.address} failed: ${(error as Error).message}`);
    }
  }
}
