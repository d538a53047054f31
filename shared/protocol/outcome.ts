import type { Findings, Share } from "../solver/index.js";
import {
  type Delivery,
  type JobContent,
  type NumberedTask,
  type Progress,
  type Settings,
  taskId,
  turnOf,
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
  /** For progress: the cases whose first solve ends here. */
  readonly solvedCases: number;
}

/** One slice of one task, as it leaves a solver process. */
export interface SliceResult {
  readonly findings: Findings;
  readonly lines: number;
  readonly shares: readonly Share[];
  readonly candidates: Uint8Array | null;
}

export type Output = Pick<Delivery, "chunks" | "output">;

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

  addBatch(tasks: NumberedTask[], settings: Settings, ways: number): void {
    this.children.push(this.seal({ settings, kind: "batch", tasks, ways }));
  }

  /** `isShare` tells a slice of a branch job from one that began or merged its task. */
  addSlice(task: NumberedTask, settings: Settings, slice: SliceResult, isShare: boolean): void {
    const { findings, lines, shares, candidates } = slice;
    const final = !isShare && shares.length === 0;
    this.results.push({ task: task.id, findings, lines, final });
    if (final && task.id === taskId(turnOf(task.id), 0)) this.solvedCases += task.kappas.length;
    if (final) return;
    for (const share of shares) this.children.push(this.seal({ settings, kind: "branch", task, share }));
    this.tallies.push({
      task: task.id,
      opened: shares.length - (isShare ? 1 : 0),
      cpuMs: findings.cpuMs,
      listed: lines,
      stopped: findings.stop !== null,
      candidates,
      merge: isShare ? null : this.seal({ settings, kind: "merge", task }),
    });
  }

  build(worker: string | null, output: Output = NO_OUTPUT): Outcome {
    const { results, children, tallies, solvedCases } = this;
    return { delivery: { worker, machine: thisMachine(), results, ...output }, children, tallies, solvedCases };
  }

  private seal(content: JobContent): SealedJob {
    return sealJob(`${this.parentId}/${this.jobCount++}`, content);
  }
}
