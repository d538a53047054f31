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

/** How far the deliveries have been read, with what they held that is not in any row yet. */
export interface ReadProgress {
  readonly cursor: Cursor;
  readonly sweeps: readonly SweepProgress[];
}

/**
 * Where the results of a run go: a run folder, or the screen. A position is the place of a sweep in the suite.
 * Only a run folder has the optional methods.
 */
export interface Store {
  /** How workers are to print the unifiers for it. */
  readonly format: UnifierFormat;
  /** Takes gzip members, and returns the offset that spans into them start from. */
  addUnifiers(members: Uint8Array): number;
  addWorker?(name: string, machine: Machine): void;
  addRows(position: number, rows: readonly StoredRow[]): void;
  /** Takes the rows of whole sweeps as text, from this position on. If a store lacks it, workers write no rows. */
  addRowText?(position: number, text: Uint8Array): void;
  /** Makes everything that was added durable, and only then records the progress. */
  sync?(progress?: ReadProgress): void;
}
