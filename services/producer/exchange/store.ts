import type { Knowledge, Span } from "../../../shared/cases/index.js";
import type { Cursor, Machine } from "../../../shared/protocol/index.js";
import type { StoredRow } from "../../../shared/runs/index.js";
import type { Findings, UnifierFormat } from "../../../shared/solver/index.js";

/** What has arrived of one stage. */
export interface Arrivals {
  findings: Findings;
  readonly workers: string[];
  /** With those of the stages before it, whose unifiers it does not list again. */
  readonly spans: Span[];
  lines: number;
}

/** For an unfinished sweep: what its ended stages showed, and what has arrived of the open one. */
export type SweepProgress = readonly [turn: number, knowledge: Knowledge, arrivals: Arrivals];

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
