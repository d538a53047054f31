import type { Transport } from "../../../shared/protocol/index.js";
import { type Entry, turnsOf } from "../../../shared/suites/index.js";
import { type Collection, Collector, type InHand } from "./collector.js";
import { MAX_BATCH_SIZE, Submitter } from "./submitter.js";

export interface Exchange extends Collection {
  readonly transport: Transport;
  readonly signal: AbortSignal;
  /** Called before each wait for deliveries. */
  onWait?(inHand: InHand | null): void;
}

/** Enough for a large cluster. */
const DEFAULT_WINDOW = 20_000;

/** The longest spell of submitting between two of collecting. */
const SUBMIT_SPELL_MS = 100;

const WAIT_MS = 250;
const SYNC_INTERVAL_MS = 1000;

/** Submits jobs and collects their deliveries until every row is in the store, or until it is aborted. */
export async function exchangeJobs(exchange: Exchange): Promise<void> {
  const { signal, store } = exchange;
  await unlessAborted(new ExchangeLoop(exchange).run(), signal);
  store.sync?.();
}

/** Submits every sweep, and collects nothing. */
export async function submitAll(entries: Iterable<Entry>, transport: Transport, signal: AbortSignal): Promise<void> {
  const submit = async (): Promise<void> => {
    const submitter = new Submitter(transport, "jsonl");
    for (const { entry, engine, turn } of turnsOf(entries)) {
      if (signal.aborted) return;
      const { problem, vars, kappas, options } = entry;
      await submitter.add({ id: String(turn), problem, vars, kappas, engine }, options);
    }
    await submitter.flush();
  };
  await unlessAborted(submit(), signal);
}

/** It does not wait for work that is itself waiting for Redis. */
function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => resolve();
    signal.addEventListener("abort", onAbort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", onAbort));
    if (signal.aborted) resolve();
  });
}

class ExchangeLoop {
  private readonly collector: Collector;
  private readonly submitter: Submitter;
  private syncedAt = performance.now();
  private readonly exchange: Exchange;

  constructor(exchange: Exchange) {
    this.exchange = exchange;
    this.collector = new Collector(exchange, exchange.transport.inherited);
    this.submitter = new Submitter(exchange.transport, exchange.store.format);
  }

  async run(): Promise<void> {
    const { collector } = this;
    const { transport, signal } = this.exchange;
    for (await this.submitForASpell(); !collector.exhausted || collector.load > 0; await this.submitForASpell()) {
      this.exchange.onWait?.(collector.inHand);
      const deliveries = await transport.collect(this.hasRoom(MAX_BATCH_SIZE) ? 0 : WAIT_MS);
      if (signal.aborted) return;
      if (deliveries === null) return this.cancelAll();
      for (const delivery of deliveries) collector.receive(delivery);
      if (this.syncIfDue()) await transport.acknowledge();
    }
  }

  private hasRoom(tasks = 1): boolean {
    const { transport, signal } = this.exchange;
    return (
      !this.collector.exhausted &&
      this.collector.load + tasks <= (transport.window ?? DEFAULT_WINDOW) &&
      !signal.aborted
    );
  }

  private async submitForASpell(): Promise<void> {
    const { collector, submitter } = this;
    // Filling each small gap at once would keep the batches small for good.
    const end = this.hasRoom(MAX_BATCH_SIZE) ? performance.now() + SUBMIT_SPELL_MS : 0;
    for (; ; collector.beginNext()) {
      for (const { task, options } of collector.orders.splice(0)) await submitter.add(task, options);
      if (!this.hasRoom() || performance.now() >= end) return submitter.flush();
    }
  }

  private cancelAll(): void {
    for (this.collector.cancelOpen(); !this.collector.exhausted; this.collector.cancelOpen()) {
      while (this.hasRoom()) this.collector.beginNext();
      if (this.exchange.signal.aborted) return;
      this.exchange.store.sync?.();
    }
  }

  private syncIfDue(): boolean {
    if (performance.now() - this.syncedAt < SYNC_INTERVAL_MS) return false;
    const { cursor } = this.exchange.transport;
    this.exchange.store.sync?.(cursor === null ? undefined : { cursor, sweeps: this.collector.progress() });
    this.syncedAt = performance.now();
    return true;
  }
}
