import { randomUUID } from "node:crypto";
import { Watch } from "../../../shared/host/index.js";
import type { CaseOptions } from "../../../shared/options/index.js";
import { type NumberedTask, OutcomeBuilder, type Settings, type Transport } from "../../../shared/protocol/index.js";
import { BasisCache, LineBuffer, type Slice, solveSlice } from "../../../shared/solver/index.js";

/** A job costs more than most cases, but a short suite should still reach every worker. */
export const MAX_BATCH_SIZE = 256;
const BATCH_GROWTH = 1 / 16;

/** A case that takes longer to split is split by a worker, so that the producer keeps collecting. */
const SPLIT_ALLOWANCE_MS = 250;

/** Packs tasks into batch jobs, and splits them into branch jobs where that is asked for. */
export class Submitter {
  private batch: NumberedTask[] = [];
  private batchOptions: CaseOptions | undefined;
  private taskCount = 0;
  private submissionCount = 0;
  /** Keeps the ids of its jobs apart from those of any other run or producer. */
  private readonly root = randomUUID();
  private readonly bases = new BasisCache();
  private readonly transport: Transport;

  constructor(transport: Transport) {
    this.transport = transport;
  }

  async add(task: NumberedTask, options: CaseOptions): Promise<void> {
    if (options.split > 1) {
      const { findings, shares } = this.split(task, options);
      if (findings.stop !== null)
        return this.submit((outcome) => outcome.addBatch([task], settingsOf(options), options.split));
      const slice = { findings, shares, lines: 0, candidates: null };
      if (shares.length > 0) return this.submit((outcome) => outcome.addSlice(task, settingsOf(options), slice, false));
    }
    if (options !== this.batchOptions) await this.flush();
    this.batchOptions = options;
    this.batch.push(task);
    if (this.batch.length >= Math.min(MAX_BATCH_SIZE, ++this.taskCount * BATCH_GROWTH)) await this.flush();
  }

  async flush(): Promise<void> {
    const { batch, batchOptions } = this;
    if (batch.length === 0 || batchOptions === undefined) return;
    this.batch = [];
    await this.submit((outcome) => outcome.addBatch(batch, settingsOf(batchOptions), 1));
  }

  private split(task: NumberedTask, { split, count, timeout, memory }: CaseOptions): Slice {
    const clock = new Watch({ cpuMs: Math.min(timeout, SPLIT_ALLOWANCE_MS), memoryBytes: memory });
    const listing = count ? null : { format: "jsonl" as const, lines: new LineBuffer(() => {}), room: 0 };
    return solveSlice(task, { kind: "split", ways: split }, { clock, bases: this.bases, listing });
  }

  private submit(fill: (outcome: OutcomeBuilder) => void): Promise<void> {
    const builder = new OutcomeBuilder(`${this.root}/${++this.submissionCount}`);
    fill(builder);
    return this.transport.submit(builder.build(null));
  }
}

function settingsOf({ count, limit, timeout, memory, slice, repeat }: CaseOptions): Settings {
  return { count, limit, timeoutMs: timeout, memoryBytes: memory, sliceMs: slice, repeat };
}
