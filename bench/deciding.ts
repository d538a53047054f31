/** Deciding a suite up to κ = 100, against Debian's z3 on the formula for one κ alone. */

import { spawnSync } from "node:child_process";
import { isAnswered } from "../shared/cases/index.js";
import { parseProblem } from "../shared/notation/index.js";
import { RunFolder } from "../shared/runs/index.js";
import { Budget, DEFAULT_ENGINE, ENGINES, heightOf } from "../shared/solver/index.js";
import { ACHUNIFY_MAY_STOP, type Measurement, measure, SEED, scratch } from "./measure.js";
import { denseProblems, problemsIn } from "./suites.js";

const TOP = 100;
const SECONDS = 10;

/** For each problem: the least κ with a unifier, `none` if there is none up to 100, or `?` if that is undecided. */
type Answers = readonly string[];

let ownAnswers: Answers = [];

export function freshDenseSuite(): string {
  return scratch("dense.ach", denseProblems(SEED, 200).join("\n"));
}

export function measureDeciding(suite: string): Measurement {
  const run = [...ACHUNIFY_MAY_STOP, "run", suite, "--decide", "-k", `0..${TOP}`, "--timeout", `${SECONDS}s`];
  const command = [...run, "--concurrency", "1", "--force", "--out", scratch("out")];
  const { seconds, peakMegabytes } = measure({ command });
  const sweeps = [...new RunFolder(scratch("out")).sweeps()];
  ownAnswers = sweeps.map((rows) => (rows.every(isAnswered) ? `${rows[TOP].leastKappa ?? "none"}` : "?"));
  const refuted = sweeps.filter((rows) => rows[TOP].refutation !== undefined).length;
  return { seconds, peakMegabytes, answer: "", note: `${noteOn(ownAnswers)}, ${refuted} of those for every κ` };
}

/** Call this after `measureDeciding`, whose answers it checks. */
export function measureZ3(suite: string): Measurement {
  const problems = problemsIn(suite);
  const start = performance.now();
  const answers = problems.map(leastKappaByZ3);
  const differing = answers.findIndex(
    (answer, i) => ![answer, ownAnswers[i]].includes("?") && answer !== ownAnswers[i],
  );
  if (differing >= 0) throw new Error(`z3 says ${answers[differing]} of ${problems[differing]}`);
  return { seconds: (performance.now() - start) / 1000, answer: "", note: noteOn(answers) };
}

function noteOn(answers: Answers): string {
  const having = (wanted: string): number => answers.filter((answer) => answer === wanted).length;
  return `${answers.length - having("?")} of ${answers.length} decided, ${having("none")} with no unifier`;
}

/** Doubles κ until there is a unifier, and then bisects. */
function leastKappaByZ3(text: string): string {
  const end = performance.now() + 1000 * SECONDS;
  const problem = parseProblem({ problem: text });
  const formulas = ENGINES[DEFAULT_ENGINE].formulasFor?.(problem);
  let [floor, found] = [heightOf(problem), TOP + 1];
  while (floor < found) {
    const kappa = found > TOP ? Math.min(TOP, 2 * floor) : (floor + found - 1) >> 1;
    const input = `${formulas?.within(kappa, new Budget()).formula}(check-sat)`;
    const timeout = Math.max(1, Math.round(end - performance.now()));
    const answer = spawnSync("taskset", ["-c", "0", "z3", "-in"], { input, timeout, encoding: "utf8" }).stdout;
    if (answer === "sat\n") found = kappa;
    else if (answer === "unsat\n") floor = kappa + 1;
    else return "?";
  }
  return found > TOP ? "none" : `${found}`;
}
