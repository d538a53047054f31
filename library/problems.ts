import * as notation from "../shared/notation/index.js";
import { parseHom, parseNames, parseSum } from "../shared/options/index.js";
import * as solver from "../shared/solver/index.js";
import { checkOptions } from "./arguments.js";

/** A problem as plain data. Each function that takes one also takes its text. */
export interface Problem extends notation.Symbols {
  /** In the plain syntax, however it was spelled. To read it back, pass `variables` as the option `vars`. */
  readonly text: string;
  /** With each side in normal form. */
  readonly equations: readonly { readonly left: string; readonly right: string }[];
  readonly variables: readonly string[];
  readonly constants: readonly string[];
  readonly functions: readonly string[];
  /** No κ below this admits a unifier. */
  readonly height: number;
  /** Anything in it that is legal, but probably a mistake. */
  readonly warnings: readonly string[];
}

export interface ProblemOptions {
  /** The variables. Without this list, the spelling of a name says whether it is a variable or a constant. */
  readonly vars?: readonly string[];
  /** The AC symbol: an infix sign, a prefix name, or an infix word such as `_xor_`. Default: `+`. */
  readonly sum?: string;
  /** The homomorphism, or `-` for none. Default: `h`. */
  readonly hom?: string;
}

export const PROBLEM_OPTIONS: readonly string[] = ["vars", "sum", "hom"];

/** The term trees behind each `Problem` that `parseProblem` has returned, so that it need not be parsed again. */
const trees = new WeakMap<Problem, notation.ParsedProblem>();

/** Throws `ProblemSyntaxError`, which has the line and column of the fault. */
export function parseProblem(text: string, options: ProblemOptions = {}): Problem {
  checkOptions(options, PROBLEM_OPTIONS);
  const { parsed, warnings } = readArgument(text, options);
  const { sum = "+", hom = "h" } = notation.symbolsOf(parsed.theory);
  const problem = {
    text: parsed.text,
    equations: solver.printEquations(parsed),
    ...solver.namesIn(parsed),
    height: solver.heightOf(parsed),
    warnings,
    ...(parsed.theory === solver.ACH ? {} : { sum, hom }),
  };
  trees.set(problem, parsed);
  return problem;
}

/** In normal form. The text does not say which names are variables. */
export function printProblem(problem: string | Problem, options: ProblemOptions = {}): string {
  checkOptions(options, PROBLEM_OPTIONS);
  return notation.printProblem(readArgument(problem, options).parsed);
}

/** Checks and parses the problem that a function was given. A `Problem` has shown its warnings, so it gives none. */
export function readArgument(
  problem: string | Problem,
  { vars, sum, hom }: ProblemOptions,
): { readonly parsed: notation.ParsedProblem; readonly warnings: readonly string[] } {
  const text = typeof problem === "string" ? problem : problem?.text;
  if (typeof text !== "string") throw new TypeError('expected a problem, such as "h(x) =? y + a"');
  if (vars !== undefined && !Array.isArray(vars)) throw new TypeError('vars is a list of names, such as ["k", "m"]');
  const names = vars && parseNames(vars.join(","));
  if ([sum, hom].some((name) => name !== undefined && typeof name !== "string"))
    throw new TypeError("sum and hom are names");
  const own = typeof problem === "string" ? undefined : problem;
  const known = own && (vars ?? sum ?? hom) === undefined ? trees.get(own) : undefined;
  const parsed =
    known ??
    notation.parseProblem({
      problem: text,
      vars: names ?? own?.variables,
      sum: sum === undefined ? own?.sum : parseSum(sum),
      hom: hom === undefined ? own?.hom : parseHom(hom),
    });
  if (own !== undefined) return { parsed, warnings: [] };
  return { parsed, warnings: [notation.warningsAbout(parsed, names), notation.warningAboutCommand(text) ?? []].flat() };
}
