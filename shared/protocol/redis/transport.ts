import { randomUUID } from "node:crypto";
import { type Delivery, PROTOCOL_VERSION } from "../jobs.js";
import type { Outcome } from "../outcome.js";
import { readDelivery } from "../seals.js";
import type { Admission, Cursor, Transport } from "../transport.js";
import { LedgerDamaged, type Meta, type RedisLedger } from "./ledger.js";
import { type Link, Patience } from "./patience.js";
import { isFull, persist, RedisUnavailable } from "./trouble.js";

export type RunDescription = Pick<Meta, "name" | "startedAt" | "cases" | "solved"> & { readonly isDetached?: boolean };

export const DEFAULT_PATIENCE_MS = 120_000;

/** After this long with no delivery, the producer looks for a cause. */
const SILENCE_MS = 3000;

const DELIVERIES_PER_READ = 64;
const MAX_ACKNOWLEDGED = 10_000;
const ERASE_MS = 3000;
const BEFORE_FIRST_DELIVERY = "0";

/**
 * Hands a run to the workers on a Redis. It throws `LedgerDamaged` if Redis has forgotten or changed
 * anything, after which only what is on disk can be trusted.
 */
export class RedisTransport implements Transport {
  firstSweep = 0;
  slots = 0;
  cursor: Cursor;
  private readonly owner: string;
  private submissions = 0;
  private saved = 0;
  private jobBytes = 0;
  private unacknowledged: string[] = [];
  private heardAt = performance.now();
  private readonly ledger: RedisLedger;
  private readonly patience: Patience;
  private readonly link: Link;

  private constructor(link: Link, cursor: Cursor, patience: Patience, now: number) {
    this.link = link;
    this.cursor = cursor;
    this.patience = patience;
    this.owner = `${now}:${randomUUID()}`;
    this.ledger = link.cluster.ledger(link.runId);
  }

  /** Starts a new ledger for the run, in place of any that it had. */
  static async begin(link: Link, run: RunDescription): Promise<RedisTransport> {
    const transport = await RedisTransport.open(link, { epoch: randomUUID(), lastRead: BEFORE_FIRST_DELIVERY });
    const { ledger, owner, cursor, patience } = transport;
    const { cluster } = link;
    const meta = {
      ...run,
      isDetached: run.isDetached ? 1 : 0,
      backlogLimit: cluster.room.backlogBytes,
      protocol: PROTOCOL_VERSION,
      epoch: cursor.epoch,
      owner,
      state: "open",
      last: cursor.lastRead,
    } as const;
    const voided = await patience.ask(() => ledger.begin(meta));
    await patience.ask(() => cluster.voidTickets(voided).catch(unlessFull));
    return transport;
  }

  /** Takes over the ledger of an earlier producer. Null if it is gone, or of no use to this version. */
  static async adopt(link: Link, cursor: Cursor): Promise<RedisTransport | null> {
    const transport = await RedisTransport.open(link, cursor);
    const { ledger, owner, patience } = transport;
    if (!(await patience.ask(() => ledger.adopt(cursor.epoch, owner)))) return null;
    const meta = await patience.ask(() => ledger.meta());
    if (meta?.protocol !== PROTOCOL_VERSION || meta.state === "refused") return null;
    transport.firstSweep = meta.nextTurn;
    transport.submissions = meta.submissions;
    transport.saved = meta.saved;
    transport.jobBytes = meta.jobBytes;
    await transport.recallSaved();
    return transport;
  }

  private static async open(link: Link, cursor: Cursor): Promise<RedisTransport> {
    const { cluster } = link;
    const patience = new Patience(link);
    const [now, slots] = await patience.ask(() => Promise.all([cluster.now(), cluster.roster.slotCount()]));
    return Object.assign(new RedisTransport(link, cursor, patience, now), { slots });
  }

  get isFull(): boolean {
    return this.jobBytes >= this.link.cluster.room.jobBytes;
  }

  async submit(outcome: Outcome, nextTurn: number): Promise<void> {
    const { ledger, patience } = this;
    const serial = ++this.submissions;
    for (const { payload } of outcome.children) this.jobBytes += payload.length;
    const admission = await patience.ask(() => ledger.submit(this.owner, serial, outcome, nextTurn));
    // It was sent twice, or the run is cancelled, or something is wrong.
    if (admission === null) await this.check(await patience.ask(() => ledger.meta()));
    await this.issueTickets(admission);
  }

  async collect(waitMs: number): Promise<Delivery[] | null> {
    const { redis } = this.link.cluster;
    const from = ["STREAMS", this.ledger.keys.deliveries, this.cursor.lastRead] as const;
    // The record is read first, so the stream is never behind it.
    const [slots, pending, found, reply] = await this.patience.ask(() =>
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
    const wasFull = this.isFull;
    this.slots = slots;
    this.jobBytes = meta.jobBytes;
    const records = reply?.[0][1] ?? [];
    if (records.length > 0) this.patience.onProgress();
    if (records.length > 0) return records.map(([id, fields]) => this.read(id.toString(), fields));
    if (meta.last !== this.cursor.lastRead) throw new LedgerDamaged("Redis has forgotten some results");
    if (meta.state === "cancelled") return null;
    if (meta.state === "refused") throw new RedisUnavailable(`Redis refuses the results of this run: ${meta.cause}`);
    // The producer waits only while some case is open, and then some job must be pending.
    if (waitMs > 0 && !wasFull && pending === 0) throw new LedgerDamaged("Redis has forgotten some jobs");
    if (performance.now() - this.heardAt > SILENCE_MS) {
      await this.patience.explainSilence();
      this.heardAt = performance.now();
    }
    return [];
  }

  async acknowledge(): Promise<void> {
    const ids = this.unacknowledged.splice(0);
    do {
      const some = ids.splice(0, MAX_ACKNOWLEDGED);
      await this.issueTickets(await this.patience.ask(() => this.ledger.acknowledge(this.owner, this.saved, some)));
    } while (ids.length > 0);
  }

  async erase(): Promise<void> {
    const purge = (): Promise<boolean> => this.link.cluster.purge(this.link.runId, "producer");
    await persist(purge, { patienceMs: ERASE_MS, onTrouble() {} }).catch((error: Error) => {
      this.link.log.warn({ cause: error.message }, "could not remove the run from Redis; it will expire");
    });
  }

  close(): void {
    this.patience.end();
  }

  /** Waiting for a full Redis would keep the producer from draining it. A worker issues the tickets later. */
  private async issueTickets(admission: Admission | null): Promise<void> {
    const { cluster, runId } = this.link;
    if (admission?.jobs.length) await this.patience.ask(() => cluster.issueTickets(runId, admission).catch(unlessFull));
  }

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
    const records = await this.patience.ask(() =>
      this.link.cluster.redis.xrangeBuffer(this.ledger.keys.deliveries, "-", this.cursor.lastRead),
    );
    for (const [id, [, , , written]] of records) {
      this.unacknowledged.push(id.toString());
      this.saved = Number(written?.toString()) || this.saved;
    }
  }

  private async check(meta: Meta | null): Promise<Meta> {
    if (meta?.owner !== this.owner) {
      if (Number.parseInt(meta?.owner ?? "", 10) >= Number.parseInt(this.owner, 10) && meta?.owner.includes(":"))
        throw new RedisUnavailable("another producer has taken over the run");
      if (await this.patience.ask(() => this.link.cluster.redis.unlink(this.ledger.keys.purged)))
        throw new RedisUnavailable("the run was purged from Redis");
      throw new LedgerDamaged("Redis has forgotten the run, in a restart or a failover");
    }
    if (meta.state === "damaged") throw new LedgerDamaged("a worker found a job that is not as it was written");
    if (meta.state === "open" && meta.submissions !== this.submissions)
      throw new LedgerDamaged("Redis has forgotten some jobs");
    return meta;
  }
}

function unlessFull(error: Error): void {
  if (!isFull(error)) throw error;
}
