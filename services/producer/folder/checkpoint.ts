/** A checkpoint lets `resume` go on collecting a run from Redis, without submitting the open cases again. */
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { replaceFile } from "../../../shared/files/index.js";
import { resultSchema, sweepStateSchema } from "../../../shared/protocol/index.js";
import { CHECKPOINT_FILE, RESULTS_FILE, spanSchema, UNIFIERS_FILE } from "../../../shared/runs/index.js";
import type { ReadProgress } from "../exchange/store.js";

export interface Checkpoint extends ReadProgress {
  /** Jobs in Redis keep the limits that they were submitted with, so they are of no use once the limits change. */
  readonly limitsHash: string;
  /** The sizes of the results file and the unifiers file when the checkpoint was taken. */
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

/** Null if there is none, or if it does not fit the folder or the limits. A run loses only time by doing without it. */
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
