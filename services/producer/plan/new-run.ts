import { join, resolve } from "node:path";
import type { Logger } from "pino";
import { InputError, placeAsText } from "../../../shared/files/index.js";
import { type GivenOptions, overlay, separate } from "../../../shared/options/index.js";
import { idOfRunIn, RunFolder } from "../../../shared/runs/index.js";
import { checkSuite, findSuite } from "../../../shared/suites/index.js";
import { checkVacant, createFolder } from "../folder/writer.js";
import { newManifest } from "./manifest.js";
import { linkTo, type RunPlan } from "./plan.js";

export interface NewRun {
  /** Files, or the names of ready suites. */
  readonly suites: readonly string[];
  /** They beat those of the job files. */
  readonly options: GivenOptions;
  /** Use no Redis, even if a job file names one. */
  readonly isLocal?: boolean;
}

/** Checks the suites, and makes the folder. That comes last, so bad input or an absent Redis overwrites nothing. */
export async function planNewRun(
  run: NewRun,
  onWarning: (message: string) => void,
  parentLog: Logger,
): Promise<RunPlan> {
  const [own, overrides] = separate(run.options);
  const suite = checkSuite(run.suites.map(findSuite), overrides);
  for (const doubt of suite.doubts) onWarning(`${placeAsText(doubt)}: ${doubt.message}`);
  const merged = overlay(suite.options, own);
  const redis = run.isLocal ? undefined : merged.redis;
  const options = { ...merged, redis, baseline: merged.baseline && checkBaseline(merged.baseline, merged.out) };
  if (options.detach && options.redis === undefined) {
    throw new InputError([{ file: suite.files[0], message: "--detach needs a Redis to leave the run with" }]);
  }
  const manifest = newManifest(suite, { ...overrides, ...options });
  const path =
    options.out ?? join("runs", `${suite.name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40)}-${manifest.id}`);
  checkVacant(path, options.force ?? false);
  const log = parentLog.child({ run: manifest.id });
  const link = await linkTo(options, manifest.id, log);
  try {
    const replaced = options.force ? idOfRunIn(path) : undefined;
    const folder = createFolder(path, manifest, options.force ?? false);
    // Nothing could collect the replaced run any more.
    if (replaced !== undefined) await link?.cluster.purge(replaced, "producer");
    return { folder, suite, link, options, log };
  } catch (error) {
    link?.cluster.close();
    throw error;
  }
}

/** Returns its absolute path, which `resume` and `findings` can use from anywhere. */
function checkBaseline(baseline: string, out: string | undefined): string {
  if (out !== undefined && resolve(out) === resolve(baseline)) {
    throw new InputError([{ file: baseline, message: "a run cannot replace its own baseline" }]);
  }
  return resolve(new RunFolder(baseline).path);
}
