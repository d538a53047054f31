import { z } from "zod";
import { type Machine, resultSchema, sweepStateSchema } from "../../../shared/protocol/index.js";
import { type StoredRow, spanSchema } from "../../../shared/runs/index.js";
import type { UnifierFormat } from "../../../shared/solver/index.js";

/** Adjacent rows of one sweep, as they reach the store or are found there. */
export interface RowGroup {
  readonly rows: readonly StoredRow[];
  readonly position: number;
  /** False if the rows of larger κ are still to come. */
  readonly isLast: boolean;
  /** False if they were on disk already. */
  readonly isNew: boolean;
}

/** The deliveries for the current stage of a sweep, added up. */
const receivedSchema = z.object({
  result: resultSchema,
  workers: z.array(z.string()),
  /** Where its unifiers are stored. These include the unifiers of earlier stages, which it does not print again. */
  spans: z.array(spanSchema.readonly()),
  lines: z.int(),
});
export type Received = z.infer<typeof receivedSchema>;

/** How far the deliveries have been read, with what they held that is not in any row yet. */
export const readProgressSchema = z.object({
  cursor: z.object({ epoch: z.string(), lastRead: z.string().regex(/^\d+(-\d+)?$/) }),
  /** The unfinished sweeps, each with its state after the last stage that ended. */
  sweeps: z.array(z.object({ sweepIndex: z.int(), state: sweepStateSchema.optional(), received: receivedSchema })),
});
export type ReadProgress = z.infer<typeof readProgressSchema>;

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
