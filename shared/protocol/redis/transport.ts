import { randomUUID } from "node:crypto";
import { decodeDelivery } from "../encoding.js";
import { type Delivery, PROTOCOL_VERSION } from "../jobs.js";
import type { Outcome } from "../outcome.js";
import type { Admission, Cursor, Transport } from "../transport.js";
import { RedisUnavailable, rethrowUnlessFull } from "./errors.js";
import { LedgerDamaged, type Meta, type RedisLedger } from "./ledger.js";
import { retry } from "./retry.js";
import { type Link, StallWatcher } from "./stall-watcher.js";

export type RunDescription = Pick<Meta, "name" | "startedAt" | "cases" | "solved"> & { readonly isDetached?: boolean };

export const DEFAULT_PATIENCE_MS = 120_000;

/** After this long with no delivery, the producer looks for a cause. */
const SILENCE_MS = 3000;

const DELIVERIES_PER_READ = 64;
const DELIVERIES_PER_ACK = 10_000;
const ERASE_MS = 3000;
const BEFORE_FIRST_DELIVERY = "0";

/**
 * Hands a run to the workers on a Redis. It throws `LedgerDamaged` if Redis has lost or changed
 * anything, after which only what is on disk can be trusted.
 */
export class RedisTransport implements Transport {
  firstSweep = 0;
  slots: number;
  cursor: Cursor;
  private readonly owner: string;
  private submissions = 0;
  /** The bytes of all deliveries read so far. The next acknowledgement reports them as saved. */
  private bytesRead = 0;
  private jobBytes = 0;
  private unacknowledged: string[] = [];
  private heardAt = performance.now();
  private readonly ledger: RedisLedger;
  private readonly stalls: StallWatcher;
  private readonly link: Link;

  private constructor(link: Link, cursor: Cursor, stalls: StallWatcher, now: number, slots: number) {
    this.link = link;
    this.cursor = cursor;
    this.slots = slots;
    this.stalls = stalls;
    this.owner = `${now}:${randomUUID()}`;
    this.ledger = link.cluster.ledger(link.runId);
  }

  /** Starts a new ledger for the run, in place of any that it had. */
  static async begin(link: Link, run: RunDescription): Promise<RedisTransport> {
    const transport = await RedisTransport.open(link, { epoch: randomUUID(), lastRead: BEFORE_FIRST_DELIVERY });
    const { ledger, owner, cursor, stalls } = transport;
    const { cluster } = link;
    const meta = {
      ...run,
      isDetached: run.isDetached ? 1 : 0,
      backlogLimit: cluster.quota.backlogBytes,
      protocol: PROTOCOL_VERSION,
      epoch: cursor.epoch,
      owner,
      state: "open",
      last: cursor.lastRead,
    } as const;
    const obsolete = await stalls.retry(() => ledger.begin(meta));
    await stalls.retry(() => cluster.removeItems(obsolete).catch(rethrowUnlessFull));
    return transport;
  }

  /** Takes over the ledger of an earlier producer. Null if the ledger is gone, refused, or of another protocol. */
  static async adopt(link: Link, cursor: Cursor): Promise<RedisTransport | null> {
    const transport = await RedisTransport.open(link, cursor);
    const { ledger, owner, stalls } = transport;
    if (!(await stalls.retry(() => ledger.adopt(cursor.epoch, owner)))) return null;
    const meta = await stalls.retry(() => ledger.meta());
    if (meta?.protocol !== PROTOCOL_VERSION || meta.state === "refused") return null;
    transport.firstSweep = meta.nextTurn;
    transport.submissions = meta.submissions;
    transport.bytesRead = meta.saved;
    transport.jobBytes = meta.jobBytes;
    await transport.recallSaved();
    return transport;
  }

  private static async open(link: Link, cursor: Cursor): Promise<RedisTransport> {
    const { cluster } = link;
    const stalls = new StallWatcher(link);
    const [now, slots] = await stalls.retry(() => Promise.all([cluster.now(), cluster.registry.slotCount()]));
    return new RedisTransport(link, cursor, stalls, now, slots);
  }

  get isFull(): boolean {
    return this.jobBytes >= this.link.cluster.quota.jobBytes;
  }

  async submit(outcome: Outcome, nextSweep: number): Promise<void> {
    const { ledger, stalls } = this;
    const serial = ++this.submissions;
    for (const { payload } of outcome.children) this.jobBytes += payload.length;
    const admission = await stalls.retry(() => ledger.submit(this.owner, serial, outcome, nextSweep));
    // Nothing was recorded. That is harmless after a retry or a cancellation, and `check` throws for any other cause.
    if (admission === null) await this.check(await stalls.retry(() => ledger.meta()));
    await this.enqueue(admission);
  }

  async collect(waitMs: number): Promise<Delivery[] | null> {
    const { redis } = this.link.cluster;
    const from = ["STREAMS", this.ledger.keys.deliveries, this.cursor.lastRead] as const;
    // The run's record is read before the stream, so the stream has every delivery that the record knows of.
    const [slots, pending, found, reply] = await this.stalls.retry(() =>
      Promise.all([
        this.link.cluster.registry.slotCount(),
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
    if (records.length > 0) {
      this.stalls.onProgress();
      return records.map(([id, fields]) => this.read(id.toString(), fields));
    }
    if (meta.last !== this.cursor.lastRead) throw new LedgerDamaged("Redis has forgotten some results");
    if (meta.state === "cancelled") return null;
    if (meta.state === "refused") throw new RedisUnavailable(`Redis refuses the results of this run: ${meta.cause}`);
    // The producer waits only while some case is unanswered, and then some job must be pending.
    if (waitMs > 0 && !wasFull && pending === 0) throw new LedgerDamaged("Redis has forgotten some jobs");
    if (performance.now() - this.heardAt > SILENCE_MS) {
      await this.stalls.explainSilence();
      this.heardAt = performance.now();
    }
    return [];
  }

  async acknowledge(): Promise<void> {
    const ids = this.unacknowledged.splice(0);
    do {
      const some = ids.splice(0, DELIVERIES_PER_ACK);
      await this.enqueue(await this.stalls.retry(() => this.ledger.acknowledge(this.owner, this.bytesRead, some)));
    } while (ids.length > 0);
  }

  async erase(): Promise<void> {
    const purge = (): Promise<boolean> => this.link.cluster.purge(this.link.runId, "producer");
    await retry(purge, ERASE_MS).catch((error: Error) => {
      this.link.log.warn({ cause: error.message }, "could not remove the run from Redis; it will expire");
    });
  }

  close(): void {
    this.stalls.end();
  }

  /** If Redis is full, the producer must not wait, since only it can drain Redis. A worker queues the jobs later. */
  private async enqueue(admission: Admission | null): Promise<void> {
    const { cluster, runId } = this.link;
    if (admission?.jobs.length)
      await this.stalls.retry(() => cluster.enqueue(runId, admission).catch(rethrowUnlessFull));
  }

  /** The fields of a stream entry alternate between names and values. */
  private read(id: string, [, previous, , written, , header, , output]: readonly Buffer[]): Delivery {
    if (previous?.toString() !== this.cursor.lastRead) throw new LedgerDamaged("Redis has forgotten some results");
    const delivery = output === undefined ? null : decodeDelivery(header.toString(), output);
    if (delivery === null) throw new LedgerDamaged("a result is not as it was written");
    this.cursor = { ...this.cursor, lastRead: id };
    this.bytesRead = Number(written.toString()) || this.bytesRead;
    this.unacknowledged.push(id);
    this.heardAt = performance.now();
    return delivery;
  }

  /** Finds the deliveries that an earlier producer saved but did not live to acknowledge. They fill the backlog. */
  private async recallSaved(): Promise<void> {
    const records = await this.stalls.retry(() =>
      this.link.cluster.redis.xrangeBuffer(this.ledger.keys.deliveries, "-", this.cursor.lastRead),
    );
    for (const [id, [, , , written]] of records) {
      this.unacknowledged.push(id.toString());
      this.bytesRead = Number(written?.toString()) || this.bytesRead;
    }
  }

  /** Throws unless the run's record is as this producer left it. */
  private async check(meta: Meta | null): Promise<Meta> {
    if (meta?.owner !== this.owner) {
      // An owner from before this producer means that Redis has lost the takeover.
      if (meta !== null && takeoverTime(meta.owner) >= takeoverTime(this.owner))
        throw new RedisUnavailable("another producer has taken over the run");
      if (await this.stalls.retry(() => this.link.cluster.redis.unlink(this.ledger.keys.purged)))
        throw new RedisUnavailable("the run was purged from Redis");
      throw new LedgerDamaged("Redis has forgotten the run, in a restart or a failover");
    }
    if (meta.state === "damaged") throw new LedgerDamaged("a worker found a job that is not as it was written");
    if (meta.state === "open" && meta.submissions !== this.submissions)
      throw new LedgerDamaged("Redis has forgotten some jobs");
    return meta;
  }
}

/** NaN for an owner of protocol 4, which has no time. */
function takeoverTime(owner: string): number {
  return Number(owner.split(":")[0]);
}
