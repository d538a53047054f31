import { ProblemSyntaxError, unifierCheckFor } from "../shared/notation/index.js";
import * as solver from "../shared/solver/index.js";
import { checkedKappa, checkOptions, isRecord } from "./arguments.js";
import { PROBLEM_OPTIONS, type Problem, type ProblemOptions, readArgument } from "./problems.js";

/** Each variable with its value, in the syntax of problems. */
export type Bindings = Readonly<Record<string, string>>;

/** The same as a line of `--format jsonl`: `unifier` has the bindings, and `height` is the least κ that admits them. */
export type Unifier = solver.PrintedUnifier;

export type Check = { readonly valid: true } | { readonly valid: false; readonly reason: string };

/** As `solve` prints it. */
export function printUnifier(unifier: Unifier | Bindings): string {
  return solver.bindingsAsText(partsOf(unifier).unifier);
}

/** Substitutes and compares, with no code of the engines. A variable that is not bound stands for itself. */
export function checkUnifier(
  problem: string | Problem,
  unifier: Unifier | Bindings,
  options: ProblemOptions & { readonly kappa?: number } = {},
): Check {
  checkOptions(options, ["kappa", ...PROBLEM_OPTIONS]);
  const { parsed } = readArgument(problem, options);
  const { variables } = solver.namesIn(parsed);
  const { height, unifier: bindings } = partsOf(unifier);
  const total = { ...Object.fromEntries(variables.map((name) => [name, name])), ...bindings };
  const reason = unifierCheckFor(parsed, true)(
    { height, unifier: total },
    options.kappa === undefined ? Infinity : checkedKappa(options.kappa),
  );
  return reason === null ? { valid: true } : { valid: false, reason };
}

/** Values for the pattern's variables that make it equal to the subject, or null. The subject is left as it is. */
export function match(pattern: string, subject: string, options: ProblemOptions = {}): Bindings | null {
  checkOptions(options, PROBLEM_OPTIONS);
  if (typeof pattern !== "string" || typeof subject !== "string")
    throw new TypeError("expected a pattern and a subject, as text");
  const problem = asEquation(pattern, subject, options);
  if (problem.equations.length > 1) throw new RangeError("a pattern and a subject are one term each");
  return solver.findMatcher(problem);
}

/** Parses the two terms as one equation. An error gives its place in the pattern or in the subject. */
function asEquation(pattern: string, subject: string, options: ProblemOptions): solver.Problem {
  const start = `${pattern} =? `;
  try {
    return readArgument(start + subject, options).parsed;
  } catch (error) {
    if (!(error instanceof ProblemSyntaxError)) throw error;
    const { message, offset, hint } = error;
    if (offset >= start.length) throw new ProblemSyntaxError(message, subject, offset - start.length, hint);
    const cause = offset < pattern.length ? message : message.replace('found "=?"', "found the end of the text");
    throw new ProblemSyntaxError(cause, pattern, Math.min(offset, pattern.length), hint);
  }
}

/** Tells a `Unifier` from bare bindings. A variable may be called `unifier`, but its value is never an object. */
function partsOf(given: Unifier | Bindings): { height?: number; unifier: Bindings } {
  const parts = typeof given?.unifier === "object" ? (given as Unifier) : { unifier: given as Bindings };
  if (isRecord(parts.unifier) && Object.values(parts.unifier).every((value) => typeof value === "string")) return parts;
  throw new TypeError('expected one unifier, such as { x: "h(y)" }');
}
