import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DEFAULT_MIX, generate } from "../shared/suites/index.js";
import { scratch } from "./measure.js";

export const MILLION = "x + x + x =? u + v + w + y";

export const OVERLAP = fileURLToPath(new URL("../../jobs/regression/overlap.jsonl", import.meta.url));

export function sum(length: number, summand: (index: number) => string): string {
  return Array.from({ length }, (_, index) => summand(index)).join(" + ");
}

export function permutations(n: number): string {
  return `${sum(n, (i) => `f(x${i})`)} =? ${sum(n, (i) => `f(y${i})`)}`;
}

export function problemsIn(file: string): string[] {
  return readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).problem);
}

/** Seeded small problems without h. */
export function smallSuite(size: number): string {
  const file = scratch(`small-${size}.jsonl`);
  if (existsSync(file)) return file;
  const entries = generate(1, size, { ...DEFAULT_MIX, h: 0, free: 25 });
  writeFileSync(
    file,
    Array.from(entries, ({ id, problem }) => `${JSON.stringify({ id, problem, kappa: 0 })}\n`).join(""),
  );
  return file;
}

/** `small-ac.jsonl` from the folder that ACHUNIFY_CORPUS names, or else 20,000 problems like them. */
export function smallAc(): string {
  const corpus = process.env.ACHUNIFY_CORPUS;
  return corpus === undefined ? smallSuite(20_000) : join(corpus, "small-ac.jsonl");
}
