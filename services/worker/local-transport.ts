import { setImmediate } from "node:timers/promises";
import type { Logger } from "pino";
import type { Delivery, Outcome, Transport } from "../../shared/protocol/index.js";
import { MemoryLedger } from "./memory-ledger.js";
import { processJob } from "./process-job.js";
import { SolverPool } from "./solver-pool.js";

/** A few batches. With so few open, their records die young and cost the garbage collector little. */
const TASKS_PER_SLOT = 1024;

/** A worker inside the producer's process: the same jobs and solver processes, with no Redis between. */
export class LocalTransport implements Transport {
  readonly inherited = new Set<string>();
  readonly cursor = null;
  readonly window: number;
  private readonly ledger = new MemoryLedger();
  private readonly pool = new SolverPool();
  private readonly queue: string[] = [];
  private freeSlots: number;
  private failure: { error: unknown } | undefined;
  private wake: (() => void) | undefined;
  private readonly log: Logger;

  constructor(concurrency: number, log: Logger) {
    this.window = concurrency * TASKS_PER_SLOT;
    this.freeSlots = concurrency;
    this.log = log;
  }

  async submit(outcome: Outcome): Promise<void> {
    for (const id of this.ledger.submit(outcome)) this.queue.push(id);
    this.dispatch();
    // Let the answers of solver processes in, so that none waits for a busy producer.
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
    this.pool.close();
  }

  private dispatch(): void {
    while (this.freeSlots > 0 && this.queue.length > 0) void this.process(this.queue.shift() as string);
  }

  private async process(id: string): Promise<void> {
    this.freeSlots--;
    try {
      this.queue.unshift(...((await processJob(id, this.ledger, this.pool, this.log))?.jobs ?? []).toReversed());
    } catch (error) {
      this.failure ??= { error };
      this.queue.length = 0;
    }
    this.freeSlots++;
    this.dispatch();
    this.wake?.();
  }
}
