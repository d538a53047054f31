import { randomUUID } from "node:crypto";
import { Watch } from "../../../shared/host/index.js";
import type { CaseOptions } from "../../../shared/options/index.js";
import { type NumberedTask, OutcomeBuilder, settingsOf, type Transport } from "../../../shared/protocol/index.js";
import {
  BasisCache,
  COUNT,
  DISCARDED,
  type Goal,
  type Slice,
  solve,
  type UnifierFormat,
} from "../../../shared/solver/index.js";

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
  private readonly format: UnifierFormat;

  constructor(transport: Transport, format: UnifierFormat) {
    this.format = format;
    this.transport = transport;
  }

  async add(task: NumberedTask, options: CaseOptions): Promise<void> {
    if (options.split > 1) {
      const { findings, shares } = this.split(task, options);
      if (findings.stop !== null)
        return this.submit((outcome) => outcome.addBatch([task], settingsOf(options, this.format), options.split));
      const slice = { findings, shares, lines: 0, candidates: null };
      if (shares.length > 0)
        return this.submit((outcome) => outcome.addSlice(task, settingsOf(options, this.format), slice, false));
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
    await this.submit((outcome) => outcome.addBatch(batch, settingsOf(batchOptions, this.format), 1));
  }

  private split(task: NumberedTask, { split, count, timeout, memory }: CaseOptions): Slice {
    const clock = new Watch({ cpuMs: Math.min(timeout, SPLIT_ALLOWANCE_MS), memoryBytes: memory });
    const goal: Goal = count ? COUNT : { kind: "list", limit: 0, output: DISCARDED };
    return solve(task, goal, { clock, bases: this.bases }, { kind: "split", ways: split });
  }

  private submit(fill: (outcome: OutcomeBuilder) => void): Promise<void> {
    const builder = new OutcomeBuilder(`${this.root}/${++this.submissionCount}`);
    fill(builder);
    return this.transport.submit(builder.build(null));
  }
}
