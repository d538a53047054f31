import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../../../shared/files/index.js";
import { type CaseOptions, overlay, type RunOptions } from "../../../shared/options/index.js";
import { MANIFEST_FILE, type RunFolder } from "../../../shared/runs/index.js";
import { ENGINE_NAMES } from "../../../shared/solver/index.js";
import { checkSuite, type Suite } from "../../../shared/suites/index.js";
import { FolderLock } from "../folder/lock.js";
import { dropUnanswered, type HeldFolder } from "../folder/writer.js";

export type Limits = Partial<Pick<CaseOptions, "limit" | "timeout" | "memory">>;

export interface Reopening {
  readonly suite: Suite;
  /** Of the run as a whole, as they were recorded. `redis` has no credentials. */
  readonly recorded: RunOptions;
  /** Locks the folder. With `retry`, it drops the rows that have no full answer, and records the new limits. */
  hold(retry: boolean): HeldFolder;
}

const recordSchema = z.object({
  options: z
    .object({
      kappa: z.array(z.int()),
      engine: z.array(z.enum(ENGINE_NAMES)),
      vars: z.array(z.string()),
      count: z.boolean(),
      limit: z.int(),
      timeout: z.number(),
      memory: z.number(),
      split: z.int(),
      slice: z.number(),
      repeat: z.int(),
      seed: z.int(),
      redis: z.string(),
      prefix: z.string(),
      concurrency: z.int(),
    })
    .partial(),
  provenance: z.object({ suites: z.array(z.string()).min(1), cwd: z.string(), suiteHash: z.string().optional() }),
});

/** Reads a run's suites again, from `moved` if that is given, and checks that they have not changed. */
export function reopen({ path, manifest }: RunFolder, limits: Limits, moved?: readonly string[]): Reopening {
  const record = recordSchema.safeParse(manifest).data;
  if (record === undefined)
    throw new InputError([{ file: join(path, MANIFEST_FILE), message: "it does not say how the run began" }]);
  const { redis, prefix, concurrency, ...overrides } = record.options;
  const { suites, cwd, suiteHash } = record.provenance;
  const files = moved ?? suites.map((file) => resolve(cwd, file));
  const missing = files.find((file) => !existsSync(file));
  if (missing !== undefined)
    throw new InputError([{ file: missing, message: "this suite is gone; say where it is with --suite" }]);
  const suite = checkSuite(files, overlay<Partial<CaseOptions>>(overrides, limits));
  if (suite.hash !== (suiteHash ?? suite.hash) || suite.caseCount !== manifest.caseCount) {
    const message = "the suite has changed since the run began; put it back, or start a new run";
    throw new InputError([{ file: files.join(", "), message }]);
  }
  return {
    suite,
    recorded: { redis, prefix, concurrency },
    hold(retry) {
      const lock = new FolderLock(path);
      const options = overlay(manifest.options, limits);
      const unfinished = { ...manifest, finished: false, finishedAt: null, options };
      if (retry) dropUnanswered(path, unfinished);
      return { path, manifest: unfinished, lock };
    },
  };
}
