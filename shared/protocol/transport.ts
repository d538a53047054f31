import type { Assignment, Delivery } from "./jobs.js";
import type { Outcome } from "./outcome.js";

/**
 * The record of one run's jobs, which alone says what is done. A queue may deliver a job many times,
 * but only the first commit counts.
 */
export interface Ledger {
  /** Null for a job that is done, or whose run is over. */
  claim(jobId: string): Promise<Assignment | null>;
  /** Returns the ids of the jobs that became ready, or null if another commit came first. */
  commit(jobId: string, outcome: Outcome): Promise<string[] | null>;
}

/** The producer's end of one run. */
export interface Transport {
  /** Commits an outcome that has no parent job, and queues its children. */
  submit(outcome: Outcome): Promise<void>;
  /** The next deliveries, in the order of their commits. It may wait up to `waitMs` for the first. */
  collect(waitMs: number): Promise<Delivery[]>;
  /** Says that all that was collected is safe on disk. */
  acknowledge(): Promise<void>;
  /** Ends the run, and drops what is left of it. */
  close(): Promise<void>;
}
