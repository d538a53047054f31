import type { Assignment, Delivery } from "./jobs.js";
import type { Outcome } from "./outcome.js";

/** Jobs that should now be queued, and at which end of the queue. */
export interface Admission {
  readonly jobs: readonly string[];
  readonly end: "front" | "back";
}

/**
 * The record of one run's jobs, which alone says what is done. A queue may deliver a job many times,
 * but only the first commit counts.
 */
export interface Ledger {
  /** Null for a job that is done, or whose run is over. */
  claim(jobId: string): Promise<Assignment | null>;
  isPending(jobId: string): Promise<boolean>;
  /** Null if another commit came first. */
  commit(jobId: string, outcome: Outcome): Promise<Admission | null>;
}

/** A place in the deliveries of one ledger, from which another producer can go on. */
export interface Cursor {
  readonly epoch: string;
  readonly lastRead: string;
}

/** The producer's end of one run. */
export interface Transport {
  /** An earlier producer submitted the sweeps below this. They must not be submitted again. */
  readonly firstSweep: number;
  /** Null if the ledger ends with this process. */
  readonly cursor: Cursor | null;
  /** How many jobs can be worked on at once, as far as is known. */
  readonly slots: number;
  /** Whether the ledger has no room for more jobs, as far as is known. */
  readonly isFull: boolean;
  /** Commits an outcome that has no parent job, and queues its children. It covers the sweeps up to `nextSweep`. */
  submit(outcome: Outcome, nextSweep: number): Promise<void>;
  /**
   * The next deliveries, in the order of their commits. It may wait up to `waitMs` for the first.
   * Null once the run is cancelled and all of them have been collected.
   */
  collect(waitMs: number): Promise<Delivery[] | null>;
  /** Says that all that was collected is safe on disk. */
  acknowledge(): Promise<void>;
  /** Drops what is left of the run. It does not fail. */
  erase(): Promise<void>;
  /** Lets go of the run, and leaves in Redis what is there. */
  close(): void;
}
