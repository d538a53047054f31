/** Builds the flags for the table of options, and the few other flags that several commands share. */
import { InvalidArgumentError, Option } from "commander";
import {
  OPTIONS,
  type OptionName,
  type OptionRow,
  parseWholeNumber,
  REDIS_URL,
  type RunOptions,
  SWITCH,
  type Wording,
} from "../shared/options/index.js";
import { UNIFIER_FORMATS } from "../shared/solver/index.js";
import { badInput } from "./exit.js";

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

export function parsed<Value>(
  flags: string,
  description: string,
  parse: (text: string, earlier: unknown) => Value,
): Option {
  return new Option(flags, description).argParser((text, earlier) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      throw error instanceof RangeError ? new InvalidArgumentError(error.message) : error;
    }
  });
}

export function wholeNumber(flags: string, description: string, least: number, most?: number): Option {
  return parsed(flags, description, (text) => parseWholeNumber(text, least, most));
}

export function flagFor(name: OptionName, wording: Partial<Wording> = {}): Option {
  const { kind, short, env, argument, help, defaultText }: OptionRow = { ...OPTIONS[name], ...wording };
  const long = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const flags = [short && `-${short},`, long, argument].filter(Boolean).join(" ");
  const description = defaultText === undefined ? help : `${help} (default: ${defaultText})`;
  const parse = (text: string, earlier: unknown): unknown =>
    kind.isRepeatable ? [earlier ?? [], kind.parse(text)].flat() : kind.parse(text);
  const flag =
    kind === SWITCH || kind === REDIS_URL ? new Option(flags, description) : parsed(flags, description, parse);
  return env === undefined ? flag : flag.env(env);
}

export const option = {
  format: (choices: readonly string[] = UNIFIER_FORMATS): Option =>
    new Option("--format <format>", "the output format").choices(choices).default("text"),
  port: (description: string): Option => wholeNumber("--port <n>", description, 0, 65_535),
  host: (): Option =>
    new Option("--host <address>", "the address to listen on; any but a loopback address needs --token").default(
      "127.0.0.1",
    ),
  token: (): Option => new Option("--token <secret>", "a secret that every request must carry").env("ACHUNIFY_TOKEN"),
  logLevel: (fallback: string): Option =>
    new Option("--log-level <level>", "how much to log on standard error").choices(LOG_LEVELS).default(fallback),
};

/** Commander would quote a bad value, password and all, so the URL is checked here. */
export function checkRedisUrl(url: string): string {
  try {
    return REDIS_URL.parse(url);
  } catch (error) {
    throw badInput((error as RangeError).message);
  }
}

/** An empty URL, as from an unset variable, counts as no URL. */
export function withCheckedRedis<Options extends RunOptions>(options: Options): Options {
  return { ...options, redis: options.redis ? checkRedisUrl(options.redis) : undefined };
}
