import type { Frontier, SolveResult } from "../solver/index.js";
import type { Transition } from "../sweeps/index.js";
import { type EncodedJob, encodeJob } from "./encoding.js";
import type { Delivery, EntriesJob, JobContent, Settings, SweepTask, Usage } from "./jobs.js";
import { thisMachine } from "./machine.js";

/** The ledger keeps an account for each split stage: the running totals of its jobs. This is what one slice adds. */
export interface AccountUpdate {
  readonly task: string;
  readonly usage: Usage;
  /** The change in the number of the stage's open (uncommitted) branch jobs. */
  readonly opened: number;
  readonly candidates: Uint8Array | null;
  /** Given only when the stage is first split. The ledger keeps this job back until no branch job is open. */
  readonly merge: EncodedJob | null;
}

/** Everything that one job produces. It is committed whole or not at all. */
export interface Outcome {
  readonly delivery: Delivery;
  readonly children: readonly EncodedJob[];
  readonly updates: readonly AccountUpdate[];
  /** How many cases the job answered. This is only for showing progress. */
  readonly solvedCases: number;
}

/** One slice of one task, as it leaves a solver process. */
export interface SliceResult {
  readonly result: SolveResult;
  /** How many unifiers the slice printed. */
  readonly lines: number;
  readonly frontiers: readonly Frontier[];
  /** Unifiers that the merge job must still minimise, as compressed JSON. */
  readonly candidates: Uint8Array | null;
  /** Null unless it is the last slice of its stage. */
  readonly transition: Transition | null;
}

export type Output = Pick<Delivery, "chunks" | "rows" | "output">;

export const NO_OUTPUT: Output = { chunks: [], output: new Uint8Array() };

export class OutcomeBuilder {
  private readonly slices: Delivery["slices"] = [];
  private readonly children: EncodedJob[] = [];
  private readonly updates: AccountUpdate[] = [];
  private jobCount = 0;
  private solvedCases = 0;

  constructor(private readonly parentId: string) {}

  addBatch(tasks: SweepTask[], settings: Settings): void {
    this.children.push(this.encode({ settings, kind: "batch", tasks }));
  }

  addEntries(job: Omit<EntriesJob, "kind">): void {
    const { settings, engine, firstSweep, firstNumber, lines } = job;
    this.children.push(this.encode({ settings, kind: "entries", engine, firstSweep, firstNumber, lines }));
  }

  /** What is left of the stage becomes branch jobs, and what is left of the sweep becomes a batch. */
  addSlice(task: SweepTask, settings: Settings, slice: SliceResult, isOfBranchJob: boolean): void {
    const { result, lines, frontiers, candidates, transition } = slice;
    const end = transition && { answers: transition.answers, state: transition.rest?.state };
    this.slices.push({ task: task.id, result, lines, end });
    if (transition !== null) {
      this.solvedCases += transition.answers.length;
      if (transition.rest !== null) this.addBatch([{ ...task, ...transition.rest }], settings);
      return;
    }
    for (const frontier of frontiers) this.children.push(this.encode({ settings, kind: "branch", task, frontier }));
    const known = { counts: result.counts, decision: result.decision };
    this.updates.push({
      task: task.id,
      usage: result,
      opened: frontiers.length - (isOfBranchJob ? 1 : 0),
      candidates,
      merge: isOfBranchJob ? null : this.encode({ settings, kind: "merge", task, known }),
    });
  }

  build(worker: string | null, output: Output = NO_OUTPUT): Outcome {
    const { slices, children, updates } = this;
    const solvedCases = this.solvedCases + (output.rows?.counts.cases ?? 0);
    return { delivery: { worker, machine: thisMachine(), slices, ...output }, children, updates, solvedCases };
  }

  private encode(content: JobContent): EncodedJob {
    return encodeJob(`${this.parentId}/${this.jobCount++}`, content);
  }
}
