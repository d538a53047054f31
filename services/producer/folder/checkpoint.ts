/** What lets `resume` follow a run in Redis instead of starting its open cases again. */
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { replaceFile } from "../../../shared/files/index.js";
import { resultSchema, sweepStateSchema } from "../../../shared/protocol/index.js";
import { CHECKPOINT_FILE, RESULTS_FILE, spanSchema, UNIFIERS_FILE } from "../../../shared/runs/index.js";
import type { Bookmark } from "../exchange/store.js";

export interface Checkpoint extends Bookmark {
  /** Jobs in Redis keep the limits that they were submitted with. */
  readonly limitsHash: string;
  /** The sizes of the two files when it was taken. */
  readonly resultBytes: number;
  readonly unifierBytes: number;
}

const receivedSchema = z.object({
  result: resultSchema,
  workers: z.array(z.string()),
  spans: z.array(spanSchema),
  lines: z.int(),
});

const checkpointSchema: z.ZodType<Checkpoint> = z.object({
  cursor: z.object({ epoch: z.string(), lastRead: z.string().regex(/^\d+(-\d+)?$/) }),
  sweeps: z.array(z.object({ sweepIndex: z.int(), state: sweepStateSchema.optional(), received: receivedSchema })),
  limitsHash: z.string(),
  resultBytes: z.int(),
  unifierBytes: z.int(),
});

/** Null unless it is there, and fits both the folder and the limits. Doing without it costs only time. */
export function readCheckpoint(path: string, limitsHash: string): Checkpoint | null {
  try {
    const checkpoint = checkpointSchema.parse(JSON.parse(readFileSync(join(path, CHECKPOINT_FILE), "utf8")));
    const fits =
      checkpoint.limitsHash === limitsHash &&
      checkpoint.resultBytes <= statSync(join(path, RESULTS_FILE)).size &&
      checkpoint.unifierBytes <= statSync(join(path, UNIFIERS_FILE)).size;
    return fits ? checkpoint : null;
  } catch {
    return null;
  }
}

export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  replaceFile(join(path, CHECKPOINT_FILE), (file) => file.appendText(JSON.stringify(checkpoint)));
}

export function removeCheckpoint(path: string): void {
  rmSync(join(path, CHECKPOINT_FILE), { force: true });
}
