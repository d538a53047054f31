import { parseHom, parseNames, parseSum } from "../shared/options/index.js";
import * as solver from "../shared/solver/index.js";
import { checkOptions } from "./arguments.js";

/** A problem as plain data. Each function that takes one also takes its text. */
export interface Problem extends Partial<solver.Symbols> {
  /** In the plain syntax, however it was spelled. It means the same only with `variables` as its `vars`. */
  readonly text: string;
  /** With each side in normal form. */
  readonly equations: readonly { readonly left: string; readonly right: string }[];
  readonly variables: readonly string[];
  readonly constants: readonly string[];
  readonly functions: readonly string[];
  /** No κ below this admits a unifier. */
  readonly height: number;
  /** What is legal in it, but more likely a slip. */
  readonly warnings: readonly string[];
}

export interface ProblemOptions {
  /** The variables, if their spelling is not to decide. */
  readonly vars?: readonly string[];
  /** The AC symbol: an infix sign, a prefix name, or an infix word such as `_xor_`. Default: `+`. */
  readonly sum?: string;
  /** The homomorphism, or `-` for none. Default: `h`. */
  readonly hom?: string;
}

export const PROBLEM_OPTIONS: readonly string[] = ["vars", "sum", "hom"];

/** Throws `ProblemSyntaxError`, which has the line and column of the fault. */
export function parseProblem(text: string, options: ProblemOptions = {}): Problem {
  checkOptions(options, PROBLEM_OPTIONS);
  const { bank, equations, signature, height, text: plain, warnings } = internal(text, options);
  const sides = solver.printTerms(
    bank,
    equations.flatMap(({ left, right }) => [left, right]),
  );
  const printed = equations.map((_, index) => ({ left: sides[2 * index], right: sides[2 * index + 1] }));
  return {
    text: plain,
    equations: printed,
    ...signature.names(),
    height,
    warnings,
    ...(bank.symbols === solver.DEFAULT_SYMBOLS ? {} : bank.symbols),
  };
}

/** In normal form. The text does not say which names are variables. */
export function printProblem(problem: string | Problem, options: ProblemOptions = {}): string {
  checkOptions(options, PROBLEM_OPTIONS);
  return solver.printProblem(internal(problem, options));
}

/** The solver's own form of it. One that was parsed before has shown its warnings. */
export function internal(
  problem: string | Problem,
  { vars, sum, hom }: ProblemOptions,
): solver.Problem & Pick<Problem, "warnings"> {
  const text = typeof problem === "string" ? problem : problem?.text;
  if (typeof text !== "string") throw new TypeError('expected a problem, such as "h(x) =? y + a"');
  if (vars !== undefined && !Array.isArray(vars)) throw new TypeError('vars is a list of names, such as ["k", "m"]');
  const names = vars && parseNames(vars.join(","));
  if ([sum, hom].some((name) => name !== undefined && typeof name !== "string"))
    throw new TypeError("sum and hom are names");
  const own = typeof problem === "string" ? undefined : problem;
  const symbols = {
    sum: sum === undefined ? own?.sum : parseSum(sum),
    hom: hom === undefined ? own?.hom : parseHom(hom),
  };
  const parsed = solver.parseProblem(text, names ?? own?.variables, symbols);
  if (own !== undefined) return { ...parsed, warnings: [] };
  return {
    ...parsed,
    warnings: [solver.doubtsAbout(parsed, names, undefined, symbols.hom), solver.doubtAboutCommand(text) ?? []].flat(),
  };
}
