import type { Transport } from "../../../shared/protocol/index.js";
import type { RunOrder } from "../../../shared/suites/index.js";
import { Backlog, type RowsSoFar } from "./backlog.js";
import { type Collection, Collector, type CurrentCase } from "./collector.js";
import { Submitter } from "./submitter.js";

export interface Exchange extends Collection {
  readonly runOrder: RunOrder;
  /** The rows that the store had when it was opened, by position in the suite. */
  readonly rowsSoFar?: ReadonlyMap<number, RowsSoFar>;
  readonly transport: Transport;
  readonly signal: AbortSignal;
  /** Called a few times a second while some sweep takes long. */
  onWait?(currentCase: CurrentCase): void;
}

/** The producer keeps this many jobs pending for each solver slot, so that none waits for it. */
const JOBS_PER_SLOT = 4;

/** It also keeps at least this many sweeps pending, for workers that it does not know of yet. */
const MIN_WINDOW = 4096;

/** It submits for at most this long before it collects again. */
const MAX_SUBMITTING_MS = 100;

const WAIT_MS = 250;
const SYNC_INTERVAL_MS = 1000;

/** Submits jobs and collects their deliveries until every row is in the store, or until it is aborted. */
export async function exchangeJobs(exchange: Exchange): Promise<void> {
  const { signal, store } = exchange;
  await unlessAborted(submitAndCollect(exchange), signal);
  store.sync?.();
}

/** Submits every sweep that the ledger has room for, and collects nothing. Returns how many are left. */
export async function submitAll({ runOrder, store, transport, signal }: Exchange): Promise<number> {
  const backlog = new Backlog(runOrder, new Map(), 0);
  const submit = async (): Promise<void> => {
    const submitter = new Submitter(backlog, transport, store);
    while (!backlog.isSubmitted && !transport.isFull && !signal.aborted) await submitter.submitNext();
  };
  await unlessAborted(submit(), signal);
  return runOrder.size - backlog.nextSweep;
}

/** Resolves as soon as the signal aborts, even if the work is still waiting for Redis. */
function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => resolve();
    signal.addEventListener("abort", onAbort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", onAbort));
    if (signal.aborted) resolve();
  });
}

async function submitAndCollect(exchange: Exchange): Promise<void> {
  const { runOrder, rowsSoFar = new Map(), transport, store, signal, onWait } = exchange;
  const backlog = new Backlog(runOrder, rowsSoFar, transport.firstSweep);
  const collector = new Collector(exchange, backlog);
  const submitter = new Submitter(backlog, transport, store);
  // Only a window of the run is submitted at a time. That bounds memory, here and in Redis.
  const hasRoom = (): boolean => {
    const window = Math.max(MIN_WINDOW, JOBS_PER_SLOT * transport.slots * submitter.fullSize);
    return !backlog.isSubmitted && backlog.load < window && !transport.isFull && !signal.aborted;
  };
  let syncedAt = performance.now();
  while (backlog.remaining > 0) {
    const end = performance.now() + MAX_SUBMITTING_MS;
    while (hasRoom() && performance.now() < end) await submitter.submitNext();
    const deliveries = await transport.collect(hasRoom() ? 0 : WAIT_MS);
    if (signal.aborted) return;
    if (deliveries === null) break;
    for (const delivery of deliveries) {
      collector.receive(delivery);
      submitter.measure(delivery);
    }
    if (deliveries.every(({ rows }) => rows === undefined) && backlog.remaining > 0) onWait?.(collector.currentCase());
    if (performance.now() - syncedAt < SYNC_INTERVAL_MS) continue;
    const { cursor } = transport;
    store.sync?.(cursor === null ? undefined : { cursor, sweeps: collector.progress() });
    syncedAt = performance.now();
    await transport.acknowledge();
  }
  // Sweeps remain only if the run was cancelled.
  while (backlog.remaining > 0) {
    collector.cancelOldest();
    if (backlog.remaining % MIN_WINDOW === 0) store.sync?.();
  }
}
