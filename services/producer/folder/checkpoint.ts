/** A checkpoint lets `resume` go on collecting a run from Redis, without submitting the open cases again. */
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { replaceWithText } from "../../../shared/files/index.js";
import { CHECKPOINT_FILE, RESULTS_FILE, UNIFIERS_FILE } from "../../../shared/runs/index.js";
import { readProgressSchema } from "../exchange/store.js";

const checkpointSchema = readProgressSchema.extend({
  /** Jobs in Redis keep the limits that they were submitted with, so they are of no use once the limits change. */
  limitsHash: z.string(),
  /** The sizes of the results file and the unifiers file when the checkpoint was taken. */
  resultBytes: z.int(),
  unifierBytes: z.int(),
});
export type Checkpoint = z.infer<typeof checkpointSchema>;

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
  replaceWithText(join(path, CHECKPOINT_FILE), JSON.stringify(checkpoint));
}

export function removeCheckpoint(path: string): void {
  rmSync(join(path, CHECKPOINT_FILE), { force: true });
}
