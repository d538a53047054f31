import { once } from "node:events";
import type { Transport } from "../../shared/protocol/index.js";
import { Collector } from "./collector.js";
import type { StoredRow } from "./folder/format.js";
import type { Store } from "./store.js";
import { Submitter } from "./submitter.js";
import type { Entry } from "./suites/suite.js";

export interface Production {
  readonly entries: Iterable<Entry>;
  readonly store: Store;
  readonly transport: Transport;
  readonly signal: AbortSignal;
  /** Receives the rows of each problem on each engine, and their place in the suite. */
  onRows(rows: readonly StoredRow[], position: number): void;
}

/** The most tasks that are open at once. It bounds memory, here and in Redis. */
const WINDOW = 20_000;

/** The longest spell of submitting between two of collecting. */
const SUBMIT_SPELL_MS = 100;

const WAIT_MS = 250;
const SYNC_INTERVAL_MS = 1000;

/** Runs the entries to their end, and finishes the store. If it is aborted, the store keeps what has arrived. */
export async function produce(production: Production): Promise<void> {
  const { signal, store } = production;
  // The race does not wait for a producer that is itself waiting for Redis.
  if (!signal.aborted) await Promise.race([submitAndCollect(production), once(signal, "abort")]);
  if (signal.aborted) store.sync();
  else store.finish();
}

async function submitAndCollect({ entries, store, transport, signal, onRows }: Production): Promise<void> {
  const collector = new Collector(store, onRows);
  const submitter = new Submitter(transport);
  const remaining = entries[Symbol.iterator]();
  let exhausted = false;
  const hasRoom = (): boolean => !exhausted && collector.openCount < WINDOW && !signal.aborted;
  let syncedAt = performance.now();

  const submitForASpell = async (): Promise<void> => {
    // A sweep's later tasks follow one that hit a limit, so they are too slow to share a batch.
    for (const { task, options } of collector.orders.splice(0)) {
      await submitter.add(task, options);
      await submitter.flush();
    }
    for (const end = performance.now() + SUBMIT_SPELL_MS; hasRoom() && performance.now() < end; ) {
      const next = remaining.next();
      if (next.done) exhausted = true;
      else collector.begin(next.value);
      for (const { task, options } of collector.orders.splice(0)) await submitter.add(task, options);
    }
    await submitter.flush();
  };

  for (await submitForASpell(); !exhausted || collector.openCount > 0; await submitForASpell()) {
    const deliveries = await transport.collect(hasRoom() ? 0 : WAIT_MS);
    if (signal.aborted) return;
    for (const delivery of deliveries) collector.receive(delivery);
    if (performance.now() - syncedAt < SYNC_INTERVAL_MS) continue;
    store.sync();
    await transport.acknowledge();
    syncedAt = performance.now();
  }
}
