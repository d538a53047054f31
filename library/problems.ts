import * as solver from "../shared/solver/index.js";

/** A problem as plain data. Each function that takes one also takes its text. */
export interface Problem {
  /** In the plain syntax, however it was spelled. */
  readonly text: string;
  /** With each side in normal form. */
  readonly equations: readonly { readonly left: string; readonly right: string }[];
  readonly variables: readonly string[];
  readonly constants: readonly string[];
  readonly functions: readonly string[];
  /** No κ below this admits a unifier. */
  readonly height: number;
}

export interface ProblemOptions {
  /** The variables, if their spelling is not to decide. */
  readonly vars?: readonly string[];
}

/** Throws `ProblemSyntaxError`, which has the line and column of the fault. */
export function parseProblem(text: string, options: ProblemOptions = {}): Problem {
  const { bank, equations, signature, height, text: plain } = internal(text, options);
  const sides = solver.printTerms(
    bank,
    equations.flatMap(({ left, right }) => [left, right]),
  );
  const printed = equations.map((_, index) => ({ left: sides[2 * index], right: sides[2 * index + 1] }));
  return { text: plain, equations: printed, ...signature.names(), height };
}

/** In normal form. */
export function printProblem(problem: string | Problem, options: ProblemOptions = {}): string {
  return solver.printProblem(internal(problem, options));
}

/** The solver's own form of it. */
export function internal(problem: string | Problem, { vars }: ProblemOptions): solver.Problem {
  const text = typeof problem === "string" ? problem : problem?.text;
  if (typeof text !== "string") throw new TypeError('expected a problem, such as "h(x) =? y + a"');
  if (vars !== undefined && !Array.isArray(vars)) throw new TypeError('vars is a list of names, such as ["k", "m"]');
  return solver.parseProblem(text, typeof problem === "string" ? vars : (vars ?? problem.variables));
}
