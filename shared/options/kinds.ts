/** The kinds of value that an option can have. */

import { ENGINE_NAMES, type EngineName } from "../solver/index.js";
import { type KappaSpec, parseKappas } from "./kappa.js";
import { redisAddress } from "./redis-url.js";
import {
  parseDuration,
  parseEngine,
  parseHom,
  parseMemory,
  parseNames,
  parsePrefix,
  parseSum,
  parseThreshold,
  parseWholeNumber,
} from "./values.js";

/** `Input` is what a program may pass for it. */
export interface Kind<Value, Input = Value> {
  /** Reads it as it is typed after a flag. Throws `RangeError`. */
  parse(text: string): Value;
  /** Whether something read back from a run folder or from Redis is such a value. */
  fits(stored: unknown): boolean;
  /** Its plain spellings, for an editor. */
  readonly pattern?: string;
  /** Each use of the flag, and each item of a list, is parsed by itself and adds to the value. */
  readonly isRepeatable?: true;
  /** Never set: it carries the type. */
  readonly input?: Input;
}

const isText = (stored: unknown): boolean => typeof stored === "string";
const isAmount = (stored: unknown): boolean => typeof stored === "number" && stored >= 0;
const isWhole = (stored: unknown): boolean => Number.isSafeInteger(stored) && isAmount(stored);

function listOf(isItem: (item: unknown) => boolean): (stored: unknown) => boolean {
  return (stored) => Array.isArray(stored) && stored.every(isItem);
}

export function wholeNumber(least: number, most?: number): Kind<number> {
  return { parse: (text) => parseWholeNumber(text, least, most), fits: isWhole, pattern: String.raw`\d+` };
}

/** It has no argument on a command line. */
export const SWITCH: Kind<boolean> = {
  parse: (text) => text === "true",
  fits: (stored) => typeof stored === "boolean",
  pattern: "true|false",
};

export const BOUNDS: Kind<readonly number[], KappaSpec> = {
  parse: parseKappas,
  fits: listOf(isWhole),
  pattern: String.raw`[\d\s.,:]+|.*\{.*`,
};

export const ENGINE_LIST: Kind<readonly EngineName[], EngineName | readonly EngineName[]> = {
  parse: (text) => [...new Set(text.split(",").map(parseEngine))],
  fits: listOf((item) => ENGINE_NAMES.some((name) => name === item)),
  pattern: `((${ENGINE_NAMES.join("|")})[, ]*)+`,
};

export const NAMES: Kind<readonly string[]> = { parse: parseNames, fits: listOf(isText) };

export const SUM: Kind<string> = { parse: parseSum, fits: isText };

export const HOM: Kind<string> = { parse: parseHom, fits: isText };

export const PATTERNS: Kind<readonly string[], string | readonly string[]> = {
  parse: (text) => [text],
  fits: listOf(isText),
  isRepeatable: true,
};

/** Held in milliseconds. */
export const DURATION: Kind<number, string | number> = {
  parse: parseDuration,
  fits: isAmount,
  pattern: String.raw`[\d.]+ *(ms|s|m|min|h|d)?`,
};

/** Held in bytes. */
export const SIZE: Kind<number, string> = {
  parse: parseMemory,
  fits: isAmount,
  pattern: String.raw`[\d.]+ *[KMGT]i?B?`,
};

export const FACTOR: Kind<number> = { parse: parseThreshold, fits: isAmount, pattern: String.raw`[\d.]+` };

/** In a job file, it is relative to that file. */
export const PATH: Kind<string> = { parse: String, fits: isText };

export const PREFIX: Kind<string> = { parse: parsePrefix, fits: isText };

/** It may hold a password, so no message may quote it. */
export const REDIS_URL: Kind<string> = {
  parse(url) {
    redisAddress(url);
    return url;
  },
  fits: isText,
  pattern: String.raw`rediss?(\+sentinel)?://.*`,
};
