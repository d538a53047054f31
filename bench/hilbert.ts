/** Counting one equation over ℕ[h], against 4ti2 on the expanded matrix. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseProblem } from "../shared/solver/index.js";
import { SUMMAND } from "../shared/solver/terms/sum-builder.js";
import { ACHUNIFY, type Measurement, measure, scratch } from "./measure.js";

const CUT_OFF_SECONDS = 20;

/** From the row, which leaves out Node's start-up. */
export function measureCount(problem: string, kappa: number): Measurement {
  const solve = [
    ...ACHUNIFY,
    "solve",
    problem,
    "-k",
    String(kappa),
    "--count",
    "--format",
    "jsonl",
    "--timeout",
    `${CUT_OFF_SECONDS}s`,
  ];
  // A timeout is a result here too.
  const { answer, peakMegabytes } = measure({ command: ["sh", "-c", '"$@" || test $? = 3', "sh", ...solve] });
  const { wallMs, count } = JSON.parse(answer ?? "");
  return { seconds: wallMs / 1000, peakMegabytes, answer: count };
}

export function measure4ti2(text: string, kappa: number): Measurement {
  const { bank, equations, variables, depths } = parseProblem(text);
  const difference = bank.difference(equations[0].left, equations[0].right);
  const unknowns = variables.flatMap((variable) =>
    Array.from({ length: kappa - depths[variable] + 1 }, (_, degree) => ({ variable, degree })),
  );
  const matrix = Array.from({ length: kappa + 1 }, () => unknowns.map(() => 0));
  unknowns.forEach(({ variable, degree }, column) => {
    for (let at = bank.start(difference); at < bank.end(difference); at += SUMMAND) {
      if (bank.atomAt(at) === variable) matrix[degree + bank.degreeAt(at)][column] = bank.multiplicityAt(at);
    }
  });
  scratch("system.mat", `${matrix.length} ${unknowns.length}\n${matrix.map((row) => row.join(" ")).join("\n")}\n`);
  const start = performance.now();
  const { status } = spawnSync("timeout", [
    String(CUT_OFF_SECONDS),
    "taskset",
    "-c",
    "0",
    "4ti2-hilbert",
    "-q",
    scratch("system"),
  ]);
  const seconds = (performance.now() - start) / 1000;
  if (status === 124) return { seconds, answer: null };
  if (status !== 0) throw new Error("4ti2-hilbert failed");
  const solutions = readFileSync(scratch("system.hil"), "utf8").trim().split("\n").slice(1);
  const generators = solutions
    .map((line) =>
      line
        .trim()
        .split(/\s+/)
        .flatMap((value, column) => (value === "0" ? [] : [unknowns[column]])),
    )
    .filter((support) => support.some(({ degree }) => degree === 0))
    .map((support) => support.reduce((mask, { variable }) => mask | (1 << variables.indexOf(variable)), 0));
  return { seconds, answer: String(countCovers(generators, variables.length)) };
}

/** By inclusion and exclusion over the variables left empty. */
function countCovers(generators: readonly number[], variableCount: number): bigint {
  let count = 0n;
  for (let empty = 0; empty < 1 << variableCount; empty++) {
    const sign = empty.toString(2).split("1").length % 2 === 1 ? 1n : -1n;
    count += sign << BigInt(generators.filter((mask) => (mask & empty) === 0).length);
  }
  return count;
}
