/** What comes between a good suite and its first job. */
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import type { Logger } from "pino";
import { InputError } from "../../../shared/files/index.js";
import { VERSION } from "../../../shared/host/index.js";
import { type CaseOptions, overlay, type RunOptions } from "../../../shared/options/index.js";
import { Cluster, DEFAULT_PATIENCE_MS, type Link } from "../../../shared/protocol/index.js";
import { RunFolder } from "../../../shared/runs/index.js";
import type { Suite } from "../../../shared/suites/index.js";
import { checkVacant, createFolder, type HeldFolder } from "../folder/writer.js";
import { newManifest } from "./manifest.js";

export interface Launch {
  readonly folder: HeldFolder;
  readonly link: Link | undefined;
  /** Those given, over those of the job files. */
  readonly options: RunOptions;
  /** It names the run in each record. */
  readonly log: Logger;
}

/** Makes the folder of a new run. That comes last, so a refusal or an absent Redis overwrites nothing. */
export async function launch(
  suite: Suite,
  overrides: Partial<CaseOptions>,
  own: RunOptions,
  parentLog: Logger,
): Promise<Launch> {
  const merged = overlay(suite.options, own);
  const options = { ...merged, baseline: merged.baseline && checkBaseline(merged.baseline, merged.out) };
  if (options.detach && options.redis === undefined) {
    throw new InputError([{ file: suite.files[0], message: "--detach needs a Redis to leave the run with" }]);
  }
  const manifest = newManifest(suite, { ...overrides, ...options }, VERSION);
  const path =
    options.out ?? join("runs", `${suite.name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40)}-${manifest.id}`);
  checkVacant(path, options.force ?? false);
  const log = parentLog.child({ run: manifest.id });
  const link = await linkTo(options, manifest.id, log);
  try {
    const replaced = options.force ? idOfRunIn(path) : undefined;
    const folder = createFolder(path, manifest);
    // Nothing could collect the replaced run any more.
    if (replaced !== undefined) await link?.cluster.purge(replaced);
    return { folder, link, options, log };
  } catch (error) {
    link?.cluster.close();
    throw error;
  }
}

/** Undefined with no Redis. An empty URL is as good as none. */
export async function linkTo(
  { redis, prefix, patience }: RunOptions,
  runId: string,
  log: Logger,
): Promise<Link | undefined> {
  if (!redis) return undefined;
  const cluster = await Cluster.open({ redis, prefix }, log);
  return { cluster, runId, patienceMs: patience ?? DEFAULT_PATIENCE_MS, log };
}

/** Solver processes with no Redis. Timed cases must not compete for the machine. */
export function concurrencyFor({ timingSeed }: Suite, given: number | undefined): number {
  return given ?? (timingSeed === undefined ? availableParallelism() : 1);
}

/** Returns its absolute path, which `resume` and `findings` can use from anywhere. */
function checkBaseline(baseline: string, out: string | undefined): string {
  if (out !== undefined && resolve(out) === resolve(baseline)) {
    throw new InputError([{ file: baseline, message: "a run cannot replace its own baseline" }]);
  }
  return resolve(new RunFolder(baseline).path);
}

function idOfRunIn(path: string): string | undefined {
  try {
    return new RunFolder(path).manifest.id;
  } catch {
    return undefined;
  }
}
