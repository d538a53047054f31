import { setImmediate } from "node:timers/promises";
import type { Delivery } from "../jobs.js";
import type { Outcome } from "../outcome.js";
import type { Admission, Ledger, Transport } from "../transport.js";
import { MemoryLedger } from "./ledger.js";

/** The worker of a run that has no Redis. */
export interface LocalWorker {
  readonly concurrency: number;
  /** Claims, solves and commits one job. Returns what to queue next, or null if the job was not pending. */
  process(jobId: string, ledger: Ledger): Promise<Admission | null>;
  close(): void;
}

/** Hands a run to a worker inside the producer's process. The jobs are the same as on a cluster. */
export class MemoryTransport implements Transport {
  readonly firstSweep = 0;
  readonly cursor = null;
  readonly isFull = false;
  readonly slots: number;
  private readonly ledger: MemoryLedger;
  private readonly queue: string[] = [];
  private freeSlots: number;
  private failure: { error: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(private readonly worker: LocalWorker) {
    this.slots = worker.concurrency;
    this.ledger = new MemoryLedger(worker.concurrency);
    this.freeSlots = worker.concurrency;
  }

  async submit(outcome: Outcome): Promise<void> {
    for (const id of this.ledger.submit(outcome)) this.queue.push(id);
    this.dispatch();
    // Yield to the event loop, so that no solver process waits for a busy producer to take its result.
    await setImmediate();
  }

  async collect(waitMs: number): Promise<Delivery[]> {
    if (this.ledger.deliveries.length === 0 && this.failure === undefined && waitMs > 0) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        timer = setTimeout(resolve, waitMs);
      });
      clearTimeout(timer);
    }
    if (this.failure !== undefined) throw this.failure.error;
    return this.ledger.deliveries.splice(0);
  }

  async acknowledge(): Promise<void> {}

  async erase(): Promise<void> {}

  close(): void {
    this.queue.length = 0;
    this.worker.close();
  }

  private dispatch(): void {
    while (this.freeSlots > 0 && this.queue.length > 0) void this.process(this.queue.shift() as string);
  }

  private async process(id: string): Promise<void> {
    this.freeSlots--;
    try {
      this.queue.unshift(...((await this.worker.process(id, this.ledger))?.jobs ?? []).toReversed());
    } catch (error) {
      this.failure ??= { error };
      this.queue.length = 0;
    }
    this.freeSlots++;
    this.dispatch();
    this.wake?.();
  }
}
