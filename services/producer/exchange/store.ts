import type { Span } from "../../../shared/cases/index.js";
import type { Cursor, Machine } from "../../../shared/protocol/index.js";
import type { StoredRow } from "../../../shared/runs/index.js";
import type { SolveResult, UnifierFormat } from "../../../shared/solver/index.js";
import type { SweepState } from "../../../shared/sweeps/index.js";

/** The deliveries for the current stage of a sweep, added up. */
export interface Received {
  result: SolveResult;
  readonly workers: string[];
  /** Where its unifiers are stored. These include the unifiers of earlier stages, which it does not print again. */
  readonly spans: Span[];
  lines: number;
}

/** An unfinished sweep: its state after the last stage that ended, and what has been received of the current stage. */
export interface SweepProgress {
  readonly sweepIndex: number;
  readonly state?: SweepState;
  readonly received: Received;
}

/** What the deliveries up to a cursor hold beyond whole rows. */
export interface Bookmark {
  readonly cursor: Cursor;
  readonly sweeps: readonly SweepProgress[];
}

/**
 * Where the results of a run go. A position is the place in the suite of one problem on one engine.
 * The optional methods are for a store that outlives its producer.
 */
export interface Store {
  /** How workers are to print the unifiers for it. */
  readonly format: UnifierFormat;
  /** Takes gzip members, and returns the offset that spans into them start from. */
  addUnifiers(members: Uint8Array): number;
  addWorker?(name: string, machine: Machine): void;
  addRows(position: number, rows: readonly StoredRow[]): void;
  /** The same for the lines of whole sweeps, from this position on. Without it, workers write no rows. */
  addRowText?(position: number, text: Uint8Array): void;
  /** Makes all that was added durable, and after that the bookmark. */
  sync?(bookmark?: Bookmark): void;
}
