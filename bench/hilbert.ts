/** Counting one equation over ℕ[h], against 4ti2 and Normaliz on the expanded matrix. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseProblem } from "../shared/notation/index.js";
import { foldTerm, namesIn, type Term } from "../shared/solver/index.js";
import { ACHUNIFY_MAY_STOP, type Measurement, measure, scratch } from "./measure.js";

const CUT_OFF_SECONDS = 20;

/** The time is the one in the result row, which leaves out Node's start-up. A timeout gives a null answer. */
export function measureCount(problem: string, kappa: number): Measurement {
  const options = ["-k", String(kappa), "--count", "--format", "jsonl", "--timeout", `${CUT_OFF_SECONDS}s`];
  const { answer, peakMegabytes } = measure({ command: [...ACHUNIFY_MAY_STOP, "solve", problem, ...options] });
  const { wallMs, count } = JSON.parse(answer ?? "");
  return { seconds: wallMs / 1000, peakMegabytes, answer: count };
}

/** An equation with every degree written out: a column for each variable at each degree. */
interface Expansion {
  readonly columns: readonly { readonly variable: number; readonly degree: number }[];
  readonly variableCount: number;
  readonly rows: readonly string[];
}

export function measure4ti2(text: string, kappa: number, cutOff: number = CUT_OFF_SECONDS): Measurement {
  const expansion = expand(text, kappa);
  const { rows, columns } = expansion;
  scratch("system.mat", `${rows.length} ${columns.length}\n${rows.join("\n")}\n`);
  const { seconds, hasEnded } = runPeer(["4ti2-hilbert", "-q", scratch("system")], cutOff);
  if (!hasEnded) return { seconds, answer: null };
  const solutions = readFileSync(scratch("system.hil"), "utf8").trim().split("\n").slice(1);
  return { seconds, answer: countFrom(solutions, expansion) };
}

/** Runs Normaliz in its dual mode, on one thread. It takes unknowns to be non-negative by default. */
export function measureNormaliz(text: string, kappa: number, cutOff: number = CUT_OFF_SECONDS): Measurement {
  const expansion = expand(text, kappa);
  const { rows, columns } = expansion;
  scratch("system.in", `amb_space ${columns.length}\nequations ${rows.length}\n${rows.join("\n")}\n`);
  const { seconds, hasEnded } = runPeer(["normaliz", "-d", "-x=1", scratch("system")], cutOff);
  if (!hasEnded) return { seconds, answer: null };
  // A basis with a grading is listed in two sections.
  const sections = /^\d+ (?:lattice points in polytope \()?(?:further )?Hilbert basis elements.*:\n((?:.+\n)*)/gm;
  const solutions = [...readFileSync(scratch("system.out"), "utf8").matchAll(sections)].flatMap(([, lines]) =>
    lines.split("\n").slice(0, -1),
  );
  return { seconds, answer: countFrom(solutions, expansion) };
}

/** One summand of a side: multiplicity·h^degree(variable). */
interface Summand {
  readonly variable: string;
  readonly degree: number;
  readonly multiplicity: number;
}

/** The problem is one equation, with only variables, `+` and `h`. */
function expand(text: string, kappa: number): Expansion {
  const problem = parseProblem({ problem: text });
  const [{ left, right }] = problem.equations;
  const summands = [...summandsOf(left, 1), ...summandsOf(right, -1)];
  const byVariable = namesIn(problem).variables.map((name) => summands.filter(({ variable }) => variable === name));
  const columns = byVariable.flatMap((own, variable) => {
    const depth = Math.max(...own.map(({ degree }) => degree));
    return Array.from({ length: kappa - depth + 1 }, (_, degree) => ({ variable, degree }));
  });
  const matrix = Array.from({ length: kappa + 1 }, () => columns.map(() => 0));
  columns.forEach(({ variable, degree: shift }, column) => {
    for (const { degree, multiplicity } of byVariable[variable]) matrix[shift + degree][column] += multiplicity;
  });
  return { columns, variableCount: byVariable.length, rows: matrix.map((row) => row.join(" ")) };
}

function summandsOf(side: Term, sign: number): Summand[] {
  return foldTerm<Summand[]>(
    side,
    ({ variable }) => [{ variable, degree: 0, multiplicity: sign }],
    ({ symbol, repeat = 1 }, args) =>
      args
        .flat()
        .map((own) =>
          symbol === "h"
            ? { ...own, degree: own.degree + repeat }
            : { ...own, multiplicity: own.multiplicity * repeat },
        ),
  );
}

function runPeer(command: readonly string[], cutOff: number): { seconds: number; hasEnded: boolean } {
  const start = performance.now();
  const { status } = spawnSync("timeout", [cutOff.toFixed(3), "taskset", "-c", "0", ...command]);
  if (status !== 0 && status !== 124) throw new Error(`${command[0]} failed`);
  return { seconds: (performance.now() - start) / 1000, hasEnded: status === 0 };
}

/**
 * Counts the unifiers, given the lines of a Hilbert basis. A solution with nothing at degree 0 is a shift of another.
 */
function countFrom(solutions: readonly string[], { columns, variableCount }: Expansion): string {
  const elements = solutions
    .map((line) =>
      line
        .trim()
        .split(/\s+/)
        .flatMap((value, column) => (value === "0" ? [] : [columns[column]])),
    )
    .filter((support) => support.some(({ degree }) => degree === 0))
    .map((support) => support.reduce((mask, { variable }) => mask | (1 << variable), 0));
  return String(countCovers(elements, variableCount));
}

/** Each element is a bit mask of its variables. Counts by inclusion and exclusion over the variables left empty. */
function countCovers(elements: readonly number[], variableCount: number): bigint {
  let count = 0n;
  for (let empty = 0; empty < 1 << variableCount; empty++) {
    const sign = empty.toString(2).split("1").length % 2 === 1 ? 1n : -1n;
    count += sign << BigInt(elements.filter((mask) => (mask & empty) === 0).length);
  }
  return count;
}
