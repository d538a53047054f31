import { join } from "node:path";
import {
  type CaseOptions,
  checkSuite,
  checkVacant,
  createFolder,
  newManifest,
  overlay,
  placeAsText,
  type RunOptions,
} from "../../services/producer/index.js";
import { tuneCompiler } from "../../shared/solver/index.js";
import { EXIT, type ExitStatus, Refusal } from "../exit.js";
import { checkRedisUrl } from "../refusals.js";
import { openLog } from "../terminal/log.js";
import { warn } from "../terminal/streams.js";
import { printable } from "../terminal/text.js";
import { VERSION } from "../version.js";
import { follow, linkTo } from "./follow.js";

export type RunCommandOptions = Partial<CaseOptions> & RunOptions & { readonly logLevel: string };

export async function run(files: readonly string[], given: RunCommandOptions): Promise<ExitStatus> {
  const { out, force, detach, redis, prefix, patience, concurrency, logLevel, ...overrides } = given;
  tuneCompiler();
  const suite = checkSuite(files, overrides);
  for (const doubt of suite.doubts) warn(printable(`warning: ${placeAsText(doubt)}: ${doubt.message}`));
  const own = { out, force, detach, prefix, patience, concurrency, redis: redis ? checkRedisUrl(redis) : undefined };
  const options = overlay(suite.options, own);
  if (options.detach && options.redis === undefined)
    throw new Refusal(EXIT.badInput, "--detach needs a Redis to leave the run with");
  const manifest = newManifest(suite, { ...overrides, ...options }, VERSION);
  const path =
    options.out ?? join("runs", `${suite.name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40)}-${manifest.id}`);
  checkVacant(path, options.force ?? false);
  const log = openLog("producer", logLevel).child({ run: manifest.id });
  const link = await linkTo(options, manifest.id, log);
  const folder = createFolder(path, manifest);
  return follow({ folder, suite, link, concurrency: options.concurrency, detach: options.detach, log });
}
