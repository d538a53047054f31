import { MAX_KAPPA, MAX_SWEEP_LENGTH } from "../solver/index.js";

export const DEFAULT_KAPPA = 10;

const RANGE = /^(\d+)(?:\s*\.\.\s*(\d+)(?:\s*:\s*(\d+))?)?$/;

export type KappaSpec = number | string | readonly (number | string)[];

/** Reads `10`, `0..20`, `0..100:5`, `1,2,4` or a list of such texts. Throws `RangeError` for anything else. */
export function parseKappas(spec: KappaSpec): number[] {
  // Most entries have a single κ.
  if (typeof spec !== "object" && /^\d{1,6}$/.test(String(spec))) return [Number(spec)];
  const kappas = new Set<number>();
  let withRepeats = 0;
  const text = [spec].flat().join(",");
  if (/(?<!\d)[1-9]\d{0,2},0\d\d(?!\d)/.test(text))
    throw new RangeError("commas separate bounds: write 1000, not 1,000");
  for (const item of text.split(",")) {
    const found = RANGE.exec(item.trim());
    if (found === null) {
      throw new RangeError(`${JSON.stringify(item.slice(0, 40))} is not a bound: write 10, 0..20, 0..100:5 or 1,2,4`);
    }
    const [from, to, step] = [found[1], found[2] ?? found[1], found[3] ?? "1"].map(Number);
    if (to < from) throw new RangeError(`${found[0]} is not a bound: a range goes upwards`);
    if (step === 0) throw new RangeError(`${found[0]} is not a bound: a step is at least 1`);
    if (to > MAX_KAPPA) throw new RangeError(`κ may be at most ${MAX_KAPPA}`);
    for (let kappa = from; kappa <= to; kappa += step) {
      // Repeats are limited too, or a list of overlapping ranges could take hours to read.
      if (kappas.add(kappa).size > MAX_SWEEP_LENGTH || ++withRepeats > 10 * MAX_SWEEP_LENGTH) {
        throw new RangeError(`a sweep may have at most ${MAX_SWEEP_LENGTH} values of κ`);
      }
    }
  }
  return [...kappas].sort((a, b) => a - b);
}
