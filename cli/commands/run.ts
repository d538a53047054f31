import { launch } from "../../services/producer/index.js";
import { printable } from "../../shared/cases/index.js";
import { placeAsText } from "../../shared/files/index.js";
import { tuneCompiler } from "../../shared/host/index.js";
import { type CaseOptions, type RunOptions, separate } from "../../shared/options/index.js";
import { checkSuite } from "../../shared/suites/index.js";
import { checkRedisUrl } from "../errors.js";
import type { ExitStatus } from "../exit.js";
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
