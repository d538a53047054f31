import { join, resolve } from "node:path";
import {
  type CaseOptions,
  checkSuite,
  checkVacant,
  createFolder,
  newManifest,
  overlay,
  placeAsText,
  RunFolder,
  type RunOptions,
  separate,
} from "../../services/producer/index.js";
import { printable, tuneCompiler } from "../../shared/solver/index.js";
import { EXIT, type ExitStatus, Refusal } from "../exit.js";
import { checkRedisUrl } from "../refusals.js";
import { openLog } from "../terminal/log.js";
import { warn } from "../terminal/streams.js";
import { VERSION } from "../version.js";
import { follow, linkTo } from "./follow.js";

export type RunCommandOptions = Partial<CaseOptions> & RunOptions & { readonly logLevel: string };

export async function run(files: readonly string[], given: RunCommandOptions): Promise<ExitStatus> {
  const { logLevel, ...rest } = given;
  const [own, overrides] = separate(rest);
  tuneCompiler();
  const suite = checkSuite(files, overrides);
  for (const doubt of suite.doubts) warn(printable(`warning: ${placeAsText(doubt)}: ${doubt.message}`));
  const merged = overlay(suite.options, { ...own, redis: own.redis ? checkRedisUrl(own.redis) : undefined });
  const options = { ...merged, baseline: merged.baseline && checkBaseline(merged.baseline, merged.out) };
  if (options.detach && options.redis === undefined)
    throw new Refusal(EXIT.badInput, "--detach needs a Redis to leave the run with");
  const manifest = newManifest(suite, { ...overrides, ...options }, VERSION);
  const path =
    options.out ?? join("runs", `${suite.name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40)}-${manifest.id}`);
  checkVacant(path, options.force ?? false);
  const log = openLog("producer", logLevel).child({ run: manifest.id });
  const link = await linkTo(options, manifest.id, log);
  const replaced = options.force ? idOfRunIn(path) : undefined;
  const folder = createFolder(path, manifest);
  // Nothing could collect the replaced run any more.
  if (replaced !== undefined) await link?.cluster.purge(replaced);
  return follow({ folder, suite, link, concurrency: options.concurrency, detach: options.detach, log });
}

/** Returns its absolute path, which `resume` and `report` can use from anywhere. */
function checkBaseline(baseline: string, out: string | undefined): string {
  if (out !== undefined && resolve(out) === resolve(baseline))
    throw new Refusal(EXIT.badInput, "a run cannot replace its own baseline");
  return resolve(new RunFolder(baseline).path);
}

function idOfRunIn(path: string): string | undefined {
  try {
    return new RunFolder(path).manifest.id;
  } catch {
    return undefined;
  }
}
