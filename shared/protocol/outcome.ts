import { endStage, resultOf } from "../cases/index.js";
import type { Findings, Share } from "../solver/index.js";
import {
  addProgress,
  type Delivery,
  type EntriesJob,
  type JobContent,
  type NumberedTask,
  type Progress,
  type Settings,
} from "./jobs.js";
import { thisMachine } from "./machine.js";
import { type SealedJob, sealJob } from "./seals.js";

/** What one job adds to the ledger's account of a split task. */
export interface Tally extends Progress {
  readonly task: string;
  /** The change in the number of its shares that are not committed. */
  readonly opened: number;
  readonly candidates: Uint8Array | null;
  /** Given with the first split, and held until no share is open. */
  readonly merge: SealedJob | null;
}

/** All that comes of one job. It is committed whole or not at all. */
export interface Outcome {
  readonly delivery: Delivery;
  readonly children: readonly SealedJob[];
  readonly tallies: readonly Tally[];
  /** For progress: the cases that get their rows from it. */
  readonly solvedCases: number;
}

/** One slice of one task, as it leaves a solver process. */
export interface SliceResult {
  readonly findings: Findings;
  readonly lines: number;
  readonly shares: readonly Share[];
  readonly candidates: Uint8Array | null;
}

export type Output = Pick<Delivery, "chunks" | "rows" | "output">;

export const NO_OUTPUT: Output = { chunks: [], output: new Uint8Array() };

export class OutcomeBuilder {
  private readonly results: Delivery["results"] = [];
  private readonly children: SealedJob[] = [];
  private readonly tallies: Tally[] = [];
  private jobCount = 0;
  private solvedCases = 0;
  private readonly parentId: string;

  constructor(parentId: string) {
    this.parentId = parentId;
  }

  addBatch(tasks: NumberedTask[], settings: Settings): void {
    this.children.push(this.seal({ settings, kind: "batch", tasks }));
  }

  addEntries(job: Omit<EntriesJob, "kind">): void {
    const { settings, engine, firstTurn, firstNumber, lines } = job;
    this.children.push(this.seal({ settings, kind: "entries", engine, firstTurn, firstNumber, lines }));
  }

  /** `isShare` tells a slice of a branch job from one that began or merged its stage. A merge gives the `progress`. */
  addSlice(task: NumberedTask, settings: Settings, slice: SliceResult, isShare: boolean, progress?: Progress): void {
    const { findings, lines, shares, candidates } = slice;
    if (!isShare && shares.length === 0) {
      this.endStage(task, settings, slice, progress);
      return;
    }
    this.results.push({ task: task.id, findings, lines, end: null });
    for (const share of shares) this.children.push(this.seal({ settings, kind: "branch", task, share }));
    const found = findings.heights.reduce((sum, [, unifiers]) => sum + unifiers, 0);
    this.tallies.push({
      task: task.id,
      opened: shares.length - (isShare ? 1 : 0),
      cpuMs: findings.cpuMs,
      steps: Math.round(findings.steps),
      pruned: findings.pruned,
      listed: Math.max(lines, found),
      stopped: findings.stop !== null,
      candidates,
      merge: isShare ? null : this.seal({ settings, kind: "merge", task }),
    });
  }

  build(worker: string | null, output: Output = NO_OUTPUT): Outcome {
    const { results, children, tallies } = this;
    const solvedCases = this.solvedCases + (output.rows?.counts.cases ?? 0);
    return { delivery: { worker, machine: thisMachine(), results, ...output }, children, tallies, solvedCases };
  }

  private endStage(task: NumberedTask, settings: Settings, slice: SliceResult, shares: Progress | undefined): void {
    const { findings, lines } = slice;
    const own = resultOf(findings, lines);
    const result =
      shares === undefined ? own : { ...own, ...addProgress(shares, { ...own, listed: 0 }), leftTraces: true };
    const { end, rest } = endStage(task, settings, result);
    this.results.push({ task: task.id, findings, lines, end });
    this.solvedCases += task.kappas.length - (rest?.kappas.length ?? 0);
    if (rest !== null) this.addBatch([rest], settings);
  }

  private seal(content: JobContent): SealedJob {
    return sealJob(`${this.parentId}/${this.jobCount++}`, content);
  }
}
