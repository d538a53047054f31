import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { countUnifiers } from "../library/index.js";
import { ACH, sumPrinterFor } from "../shared/solver/index.js";
import { DEFAULT_MIX, generate } from "../shared/suites/index.js";
import { SEED, scratch } from "./measure.js";

export const MILLION = "x + x + x =? u + v + w + y";

export const OVERLAP = fileURLToPath(new URL("../../jobs/regression/overlap.jsonl", import.meta.url));

export function sum(length: number, summand: (index: number) => string): string {
  return Array.from({ length }, (_, index) => summand(index)).join(" + ");
}

export function permutations(n: number): string {
  return `${sum(n, (i) => `f(x${i})`)} =? ${sum(n, (i) => `f(y${i})`)}`;
}

export function overlapping(n: number): string {
  return `${permutations(n).replace(" =?", " + u =?")} + v`;
}

export function problemsIn(file: string): string[] {
  return readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).problem);
}

/** Seeded small problems without h. Those with more unifiers than `most` are passed over. */
export function smallSuite(size: number, most = Infinity): string {
  const file = scratch(`small-${size}-${most}.jsonl`);
  if (existsSync(file)) return file;
  const lines: string[] = [];
  for (const { id, problem } of generate(SEED, 2 * size, { ...DEFAULT_MIX, h: 0, free: 25 })) {
    if (most < Infinity && countUnifiers(problem, { kappa: 0, onWarning() {} }) > most) continue;
    if (lines.push(`${JSON.stringify({ id, problem, kappa: 0 })}\n`) === size) break;
  }
  writeFileSync(file, lines.join(""));
  return file;
}

/** Maude compares every pair of unifiers, so one large set would be all that is measured. */
export function smallSuiteForMaude(size: number): string {
  return smallSuite(size, 200);
}

/** `small-ac.jsonl` from the folder that ACHUNIFY_CORPUS names, or else 20,000 problems like them. */
export function smallAc(): string {
  const corpus = process.env.ACHUNIFY_CORPUS;
  return corpus === undefined ? smallSuiteForMaude(20_000) : join(corpus, "small-ac.jsonl");
}

export const DECIDE_SUITE = fileURLToPath(new URL("../../jobs/regression/decide.jsonl", import.meta.url));

/** Seeded problems of one or two equations, dense in h, of which a third have free symbols. Few can be counted. */
export function denseProblems(seed: number, size: number, freePercent = 33): string[] {
  const random = mersenne(seed);
  const between = (least: number, most: number): number => uniformInt(random, least, most);
  const summand = (nesting: number): string => {
    const draw = between(0, 99);
    const argument = (): string => sum(between(1, 2), () => summand(nesting - 1));
    const name = draw < 80 ? "xyzwu"[between(0, 4)] : "ab"[between(0, 1)];
    const atom = nesting > 0 && draw < 25 ? (draw < 17 ? `f(${argument()})` : `g(${argument()}, ${argument()})`) : name;
    return sumPrinterFor(ACH).summand(atom, [0, 0, 0, 1, 1, 2, 3][between(0, 6)], between(0, 7) === 0 ? 2 : 1);
  };
  return Array.from({ length: size }, () => {
    const nesting = between(0, 99) < freePercent ? 1 : 0;
    const side = (): string => sum(between(2, 5), () => summand(nesting));
    return Array.from({ length: between(0, 3) === 0 ? 2 : 1 }, () => `${side()} =? ${side()}`).join(", ");
  });
}
