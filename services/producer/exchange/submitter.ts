import { randomUUID } from "node:crypto";
import { goalOf, stageOf } from "../../../shared/cases/index.js";
import { Watch } from "../../../shared/host/index.js";
import type { CaseOptions } from "../../../shared/options/index.js";
import { type NumberedTask, OutcomeBuilder, settingsOf, type Transport } from "../../../shared/protocol/index.js";
import {
  BasisCache,
  DISCARDED,
  isDecidedUpTo,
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
    if (options.split > 1 && !options.decide) {
      const settings = settingsOf(options, this.format);
      const { findings, shares } = this.split(task, options);
      const { stop, decision } = findings;
      const isHard =
        stop !== null || (decision !== null && !isDecidedUpTo(decision, task.kappas[task.kappas.length - 1]));
      if (isHard) return this.submit((outcome) => outcome.addBatch([task], settings));
      const slice = { findings, shares, lines: 0, candidates: null };
      if (shares.length > 0) return this.submit((outcome) => outcome.addSlice(task, settings, slice, false));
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
    await this.submit((outcome) => outcome.addBatch(batch, settingsOf(batchOptions, this.format)));
  }

  private split(open: NumberedTask, options: CaseOptions): Slice {
    const { task, cpuMs, trialSteps, question } = stageOf(open, options);
    const allowanceMs = Math.min(cpuMs, SPLIT_ALLOWANCE_MS);
    const clock = new Watch({ cpuMs: allowanceMs, memoryBytes: options.memory });
    const host = { clock, bases: this.bases, question: { ...question, cpuMs: allowanceMs } };
    return solve(task, goalOf(open, options, DISCARDED), host, { kind: "split", ways: options.split, trialSteps });
  }

  private submit(fill: (outcome: OutcomeBuilder) => void): Promise<void> {
    const builder = new OutcomeBuilder(`${this.root}/${++this.submissionCount}`);
    fill(builder);
    return this.transport.submit(builder.build(null));
  }
}
