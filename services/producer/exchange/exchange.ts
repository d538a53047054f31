import type { Transport } from "../../../shared/protocol/index.js";
import type { RunOrder } from "../../../shared/suites/index.js";
import type { RowsSoFar } from "./backlog.js";
import { Backlog } from "./backlog.js";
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

/** The producer keeps this many jobs open for each solver slot, so that none waits for it. */
const JOBS_PER_SLOT = 4;

/** It also keeps at least this many sweeps open, for workers that it does not know of yet. */
const MIN_WINDOW = 4096;

/** It submits for at most this long before it collects again. */
const MAX_SUBMITTING_MS = 100;

const WAIT_MS = 250;
const SYNC_INTERVAL_MS = 1000;

/** Submits jobs and collects their deliveries until every row is in the store, or until it is aborted. */
export async function exchangeJobs(exchange: Exchange): Promise<void> {
  const { signal, store } = exchange;
  await unlessAborted(new ExchangeLoop(exchange).run(), signal);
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

class ExchangeLoop {
  private readonly backlog: Backlog;
  private readonly collector: Collector;
  private readonly submitter: Submitter;
  private syncedAt = performance.now();
  private readonly exchange: Exchange;

  constructor(exchange: Exchange) {
    const { runOrder, rowsSoFar = new Map(), transport, store } = exchange;
    this.exchange = exchange;
    this.backlog = new Backlog(runOrder, rowsSoFar, transport.firstSweep);
    this.collector = new Collector(exchange, this.backlog);
    this.submitter = new Submitter(this.backlog, transport, store);
  }

  async run(): Promise<void> {
    const { collector, submitter } = this;
    const { transport, signal, onWait } = this.exchange;
    while (this.backlog.remaining > 0) {
      for (const end = performance.now() + MAX_SUBMITTING_MS; this.hasRoom && performance.now() < end; ) {
        await submitter.submitNext();
      }
      const deliveries = await transport.collect(this.hasRoom ? 0 : WAIT_MS);
      if (signal.aborted) return;
      if (deliveries === null) return this.cancelAll();
      for (const delivery of deliveries) {
        collector.receive(delivery);
        submitter.measure(delivery);
      }
      if (deliveries.every(({ rows }) => rows === undefined) && this.backlog.remaining > 0)
        onWait?.(collector.currentCase());
      if (this.syncIfDue()) await transport.acknowledge();
    }
  }

  /** Only a window of the run is submitted at a time. That bounds memory, here and in Redis. */
  private get hasRoom(): boolean {
    const { transport, signal } = this.exchange;
    const window = Math.max(MIN_WINDOW, JOBS_PER_SLOT * transport.slots * this.submitter.fullSize);
    return !this.backlog.isSubmitted && this.backlog.load < window && !transport.isFull && !signal.aborted;
  }

  private cancelAll(): void {
    while (this.backlog.remaining > 0) {
      this.collector.cancelOldest();
      if (this.backlog.remaining % MIN_WINDOW === 0) this.exchange.store.sync?.();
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
