import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { countUnifiers } from "../library/index.js";
import { ACH, sumPrinterFor } from "../shared/solver/index.js";
import { DEFAULT_MIX, generate } from "../shared/suites/index.js";
import { ROOT, SEED, scratch } from "./measure.js";

export const MILLION = "x + x + x =? u + v + w + y";

export const OVERLAP = join(ROOT, "jobs/regression/overlap.jsonl");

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
  const lines = readFileSync(file, "utf8").trim().split("\n");
  return file.endsWith(".jsonl") ? lines.map((line) => JSON.parse(line).problem) : lines;
}

/** Seeded small problems without h. A problem with more than `most` unifiers is left out. */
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

/** Maude compares every pair of unifiers, so one problem with many unifiers would take nearly all of its time. */
export function smallSuiteForMaude(size: number): string {
  return smallSuite(size, 200);
}

/** `small-ac.jsonl` from the folder that ACHUNIFY_CORPUS names, or else 20,000 problems like them. */
export function smallAc(): string {
  const corpus = process.env.ACHUNIFY_CORPUS;
  return corpus === undefined ? smallSuiteForMaude(20_000) : join(corpus, "small-ac.jsonl");
}

export const DECIDE_SUITE = join(ROOT, "jobs/regression/decide.jsonl");

type Between = (least: number, most: number) => number;

function seededIntegers(seed: number): Between {
  const random = mersenne(seed);
  return (least, most) => uniformInt(random, least, most);
}

/** The atom under up to three h, and sometimes doubled. */
function denseSummand(atom: string, between: Between): string {
  return sumPrinterFor(ACH).summand(atom, [0, 0, 0, 1, 1, 2, 3][between(0, 6)], between(0, 7) === 0 ? 2 : 1);
}

/** Seeded equations of variables only, like `2*u + h^3(z) =? h(x) + h(w) + x + h^3(u)`. */
export function* denseEquations(seed: number): Generator<string, never> {
  const between = seededIntegers(seed);
  const side = (): string => sum(between(2, 4), () => denseSummand("xyzwu"[between(0, 4)], between));
  for (;;) yield `${side()} =? ${side()}`;
}

/** Seeded problems of one or two equations with many h. Most have too many unifiers to count. */
export function denseProblems(seed: number, size: number, freePercent = 33): string[] {
  const between = seededIntegers(seed);
  const summand = (nesting: number): string => {
    const draw = between(0, 99);
    const argument = (): string => sum(between(1, 2), () => summand(nesting - 1));
    const name = draw < 80 ? "xyzwu"[between(0, 4)] : "ab"[between(0, 1)];
    const atom = nesting > 0 && draw < 25 ? (draw < 17 ? `f(${argument()})` : `g(${argument()}, ${argument()})`) : name;
    return denseSummand(atom, between);
  };
  return Array.from({ length: size }, () => {
    const nesting = between(0, 99) < freePercent ? 1 : 0;
    const side = (): string => sum(between(2, 5), () => summand(nesting));
    return Array.from({ length: between(0, 3) === 0 ? 2 : 1 }, () => `${side()} =? ${side()}`).join(", ");
  });
}
