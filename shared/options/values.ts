/** Reads the values of options, as typed on a command line or in a job file. Each throws `RangeError`. */

import { isName, isSign, NO_HOM, ProblemSyntaxError, respell } from "../notation/index.js";
import { ENGINE_NAMES, type EngineName } from "../solver/index.js";

const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, "": 1e3, s: 1e3, m: 6e4, min: 6e4, h: 36e5, d: 864e5 };

const MEGABYTE = 2 ** 20;
const MIN_MEMORY_BYTES = 64 * MEGABYTE;

/** In milliseconds. A bare number is seconds. */
export function parseDuration(text: string): number {
  const [, amount, unit] = /^(\d*\.?\d+)\s*(ms|s|m|min|h|d|)$/i.exec(text.trim()) ?? [];
  const ms = Number(amount) * MILLISECONDS[unit?.toLowerCase()];
  if (!(ms > 0 && Number.isFinite(ms))) throw new RangeError("expected a time above 0, such as 500ms, 30s, 10m or 2h");
  return ms;
}

/** In bytes. Units are powers of 1024. */
export function parseMemory(text: string): number {
  const [, amount, unit] = /^(\d*\.?\d+)\s*([kmgt])(?:i?b)?$/i.exec(text.trim()) ?? [];
  const bytes = Math.round(Number(amount) * 1024 ** ("kmgt".indexOf(unit?.toLowerCase()) + 1));
  if (!Number.isSafeInteger(bytes)) throw new RangeError("expected a size such as 512MB or 2GB");
  if (bytes < MIN_MEMORY_BYTES)
    throw new RangeError(`a solver process needs at least ${MIN_MEMORY_BYTES / MEGABYTE}MB`);
  return bytes;
}

export function parseWholeNumber(text: string, least: number, most: number = Number.MAX_SAFE_INTEGER): number {
  const number = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
  if (number > most) throw new RangeError(`it may be at most ${most}`);
  if (!(number >= least)) throw new RangeError(`expected a whole number, ${least} or more`);
  return number;
}

/** They may be spelled as in the problem: `x₁` and `\alpha` are names too. */
export function parseNames(text: string): string[] {
  const names = text
    .split(/[\s,]+/)
    .filter((name) => name !== "")
    .map(plainName);
  const bad = names.find((name) => !isName(name));
  if (bad !== undefined) throw new RangeError(`${JSON.stringify(bad.slice(0, 40))} cannot be the name of a variable`);
  return names;
}

function plainName(name: string): string {
  if (/^[\w']+$|^`/.test(name)) return name;
  try {
    return respell(name).text.trim();
  } catch (error) {
    if (error instanceof ProblemSyntaxError) return name;
    throw error;
  }
}

/** Maude's `_*_` is the sign `*`. */
export function parseSum(text: string): string {
  const name = text.trim();
  const inner = /^_(.+)_$/.exec(name)?.[1] ?? name;
  if (isSign(inner) || isName(name)) return isSign(inner) ? inner : name;
  throw new RangeError(
    "the AC symbol is a sign such as * or ⊕, a prefix name such as j, or an infix word such as _xor_; a sign has no ^, quote, bracket, comma or backslash",
  );
}

export function parseHom(text: string): string {
  if (isName(text.trim()) || text.trim() === NO_HOM) return text.trim();
  throw new RangeError(`the homomorphism is a name such as e, or ${NO_HOM} for none`);
}

export function parseEngine(text: string): EngineName {
  const engine = ENGINE_NAMES.find((name) => name === text.trim().toLowerCase());
  if (engine === undefined) throw new RangeError(`an engine is one of: ${ENGINE_NAMES.join(", ")}`);
  return engine;
}

/** A prefix of keys in Redis. It has no brace, so it can neither leave its hash slot nor reach into another's keys. */
export function parsePrefix(text: string): string {
  if (!/^[\w.:-]{1,64}$/.test(text)) throw new RangeError("a prefix is 1 to 64 letters, digits, or any of _ . : -");
  return text;
}

export function parseThreshold(text: string): number {
  if (!(/^\d*\.?\d+$/.test(text.trim()) && Number(text) >= 1))
    throw new RangeError("expected a factor of 1 or more, such as 1.5");
  return Number(text);
}
