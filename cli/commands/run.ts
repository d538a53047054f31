import {
  type CaseOptions,
  checkSuite,
  launch,
  placeAsText,
  type RunOptions,
  separate,
} from "../../services/producer/index.js";
import { printable, tuneCompiler } from "../../shared/solver/index.js";
import type { ExitStatus } from "../exit.js";
import { checkRedisUrl } from "../refusals.js";
import { openLog } from "../terminal/log.js";
import { warn } from "../terminal/streams.js";
import { follow, suiteAt } from "./follow.js";

export type RunCommandOptions = Partial<CaseOptions> & RunOptions & { readonly logLevel: string };

export async function run(files: readonly string[], given: RunCommandOptions): Promise<ExitStatus> {
  const { logLevel, ...rest } = given;
  const [own, overrides] = separate({ ...rest, redis: rest.redis ? checkRedisUrl(rest.redis) : undefined });
  tuneCompiler();
  const suite = checkSuite(files.map(suiteAt), overrides);
  for (const doubt of suite.doubts) warn(printable(`warning: ${placeAsText(doubt)}: ${doubt.message}`));
  const { options, ...launched } = await launch(suite, overrides, own, openLog("producer", logLevel));
  return follow({ ...launched, suite, concurrency: options.concurrency, detach: options.detach });
}
