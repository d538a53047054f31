/** Each option is declared once, for every command that takes it. */
import { InvalidArgumentError, Option } from "commander";
import {
  parseConcurrency,
  parseDuration,
  parseEngine,
  parseEngines,
  parseKappas,
  parseLimit,
  parseMemory,
  parseNames,
  parsePrefix,
  parseRepeat,
  parseSplit,
  parseThreshold,
  parseWholeNumber,
} from "../shared/options/index.js";
import { ENGINE_NAMES, UNIFIER_FORMATS } from "../shared/solver/index.js";

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

export function parsed<Value>(flags: string, description: string, parse: (text: string) => Value): Option {
  return new Option(flags, description).argParser((text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof RangeError ? new InvalidArgumentError(error.message) : error;
    }
  });
}

export const option = {
  kappa: (): Option => parsed("-k, --kappa <bounds>", "10, 0..20, 0..100:5 or 1,2,4 (default: 10)", parseKappas),
  vars: (): Option => parsed("--vars <names>", "the variables, if their spelling is not to decide", parseNames),
  engine: (): Option => parsed("--engine <name>", `${ENGINE_NAMES.join(" or ")} (default: algebraic)`, parseEngine),
  engines: (): Option =>
    parsed("--engine <names>", `one or more of: ${ENGINE_NAMES.join(", ")} (default: algebraic)`, parseEngines),
  count: (): Option => new Option("--count", "count the unifiers, and list none"),
  limit: (fallback: string): Option =>
    parsed("--limit <n>", `the most unifiers listed for a case (default: ${fallback})`, parseLimit),
  timeout: (fallback: string): Option =>
    parsed("--timeout <time>", `CPU time for a case, such as 30s (default: ${fallback})`, parseDuration),
  memory: (fallback = "2GB"): Option =>
    parsed("--memory <size>", `memory for each solver process (default: ${fallback})`, parseMemory),
  format: (): Option => new Option("--format <format>", "how to print").choices(UNIFIER_FORMATS).default("text"),
  redis: (description: string): Option => new Option("--redis <url>", description).env("ACHUNIFY_REDIS_URL"),
  prefix: (): Option =>
    parsed("--prefix <name>", "of every key in Redis (default: achunify)", parsePrefix).env("ACHUNIFY_PREFIX"),
  patience: (): Option =>
    parsed("--patience <time>", "how long to wait for a Redis that has gone (default: 2m)", parseDuration),
  port: (description: string): Option => parsed("--port <n>", description, (text) => parseWholeNumber(text, 0, 65_535)),
  host: (): Option =>
    new Option("--host <address>", "to listen on; any but loopback needs a token").default("127.0.0.1"),
  token: (): Option => new Option("--token <secret>", "that requests must carry").env("ACHUNIFY_TOKEN"),
  concurrency: (fallback = "its cores"): Option =>
    parsed("--concurrency <n>", `solver processes on this machine (default: ${fallback})`, parseConcurrency),
  split: (): Option =>
    parsed("--split <n>", "split each case into at least n branch jobs, if it has as many", parseSplit),
  repeat: (): Option => parsed("--repeat <n>", "time each case on its own, n times after a warm-up", parseRepeat),
  threshold: (): Option =>
    parsed("--threshold <factor>", "the least slow-down that is a regression (default: 2)", parseThreshold),
  slice: (): Option =>
    parsed("--slice <time>", "how long a job searches before it splits again (default: 500ms)", parseDuration),
  logLevel: (fallback: string): Option =>
    new Option("--log-level <level>", "of the JSON log on standard error").choices(LOG_LEVELS).default(fallback),
};
