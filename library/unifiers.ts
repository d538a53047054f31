import * as solver from "../shared/solver/index.js";
import { internal, type Problem, type ProblemOptions } from "./problems.js";

/** Each variable with its value, in the syntax of problems. */
export type Bindings = Readonly<Record<string, string>>;

/** The same as a line of `--format jsonl`. */
export interface Unifier {
  /** The least κ that admits it. */
  readonly height: number;
  readonly unifier: Bindings;
}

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
  const { text, signature } = internal(problem, options);
  const { variables } = signature.names();
  const { height, unifier: bindings } = partsOf(unifier);
  const total = { ...Object.fromEntries(variables.map((name) => [name, name])), ...bindings };
  const checker = new solver.Checker(text, variables, { takesNewSymbols: true });
  const reason = checker.fault({ height, unifier: total }, options.kappa ?? Infinity);
  return reason === null ? { valid: true } : { valid: false, reason };
}

/** Values for the pattern's variables that make it equal to the subject, or null. The subject's variables stay fixed. */
export function match(pattern: string, subject: string, options: ProblemOptions = {}): Bindings | null {
  const { bank, equations } = internal(`${pattern} =? ${subject}`, options);
  if (equations.length > 1) throw new RangeError("a pattern and a subject are one term each");
  const values = solver.match(bank, [equations[0].left], [equations[0].right]);
  if (values === null) return null;
  const sorted = [...values].sort(([a], [b]) => a - b);
  const texts = solver.printTerms(
    bank,
    sorted.map(([, value]) => value),
  );
  return Object.fromEntries(sorted.map(([variable], index) => [bank.nameOf(variable), texts[index]]));
}

/** A variable may be called `unifier`, but its value is never an object. */
function partsOf(given: Unifier | Bindings): { height?: number; unifier: Bindings } {
  return typeof given.unifier === "object" ? (given as Unifier) : { unifier: given as Bindings };
}
