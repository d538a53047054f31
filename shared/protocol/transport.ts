import type { Assignment, Delivery } from "./jobs.js";
import type { Outcome } from "./outcome.js";

/** The ids of jobs that a ledger has admitted to the queue, and the end of the queue at which to add them. */
export interface Admission {
  readonly jobs: readonly string[];
  readonly end: "front" | "back";
}

/**
 * The record of one run's jobs, which alone says what is done. A queue may deliver a job many times,
 * but only the first commit counts.
 */
export interface Ledger {
  /** Null for a job that should not be worked on: it is done, or its run is over or paused. */
  claim(jobId: string): Promise<Assignment | null>;
  isPending(jobId: string): Promise<boolean>;
  /** Null if another commit came first. */
  commit(jobId: string, outcome: Outcome): Promise<Admission | null>;
}

/** How far a producer has read the deliveries of one ledger. Another producer can continue from there. */
export interface Cursor {
  readonly epoch: string;
  readonly lastRead: string;
}

/** The producer's end of one run. */
export interface Transport {
  /** An earlier producer submitted the sweeps below this index. They must not be submitted again. */
  readonly firstSweep: number;
  /** Null if the ledger ends with this process. */
  readonly cursor: Cursor | null;
  /** How many jobs can be worked on at once, as far as is known. */
  readonly slots: number;
  /** Whether the pending jobs take all the memory that the run may use for them, as far as is known. */
  readonly isFull: boolean;
  /** Commits an outcome that has no parent job, and queues its children. It covers the sweeps below `nextSweep`. */
  submit(outcome: Outcome, nextSweep: number): Promise<void>;
  /**
   * The next deliveries, in the order of their commits. It may wait up to `waitMs` for the first.
   * Null once the run is cancelled and every delivery has been collected.
   */
  collect(waitMs: number): Promise<Delivery[] | null>;
  /** Tells the ledger that every collected delivery is safe on disk, and may be dropped. */
  acknowledge(): Promise<void>;
  /** Removes what is left of the run from the ledger. It never rejects. */
  erase(): Promise<void>;
  /** Ends this producer's use of the run. Whatever is in Redis stays there. */
  close(): void;
}
