import { problemOf, type WrittenProblem, writtenProblemOf } from "../../shared/notation/index.js";
import type { Problem } from "../../shared/solver/index.js";

/**
 * Remembers the last problem that a solver process parsed. The jobs of a long sweep come one after another, so they
 * share one parse, and whatever the engine remembers about that problem.
 */
export class ProblemCache {
  private last: { readonly written: WrittenProblem; readonly problem: Problem } | undefined;

  get(written: WrittenProblem): Problem {
    if (this.last === undefined || !areSame(this.last.written, written))
      this.last = { written, problem: problemOf(written) };
    return this.last.problem;
  }
}

/** Different problems nearly always differ in their text, which is cheap to compare. */
function areSame(a: WrittenProblem, b: WrittenProblem): boolean {
  return a.problem === b.problem && JSON.stringify(writtenProblemOf(a)) === JSON.stringify(writtenProblemOf(b));
}
