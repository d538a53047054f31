/** Judges printed unifiers by the definition: substitute, normalise, compare. It uses no search code. */

import { Interrupt } from "../../core/limits.js";
import { ProblemSyntaxError } from "../../syntax/error.js";
import { type Problem, parseProblem, termReader } from "../../syntax/problem.js";
import type { Symbols } from "../../syntax/symbols.js";
import type { Atom, BankMark, Term } from "../terms/bank.js";
import { height, substitute } from "../terms/fold.js";

/** A unifier as `--format jsonl` prints it. */
export interface PrintedUnifier {
  readonly height: number;
  readonly unifier: Readonly<Record<string, string>>;
}

type Claim = Pick<PrintedUnifier, "unifier"> & Partial<PrintedUnifier>;

/** Characters of values read before the bank is cleared. The unifiers of one case share many values. */
const CACHE_CAPACITY = 4_000_000;

export class Checker {
  private readonly problem: Problem;
  private readonly read: (text: string) => Term;
  private readonly sides: Term[];
  private readonly bare: BankMark;
  private readonly cache = new Map<string, Term>();
  private cached = 0;

  /** A most general unifier has only the symbols of its problem, but an instance may have others. */
  constructor(
    problem: string,
    vars?: readonly string[],
    { takesNewSymbols = false, sum, hom }: Partial<Symbols> & { takesNewSymbols?: boolean } = {},
  ) {
    this.problem = parseProblem(problem, vars, { sum, hom });
    this.read = termReader(this.problem, takesNewSymbols);
    this.sides = this.problem.equations.flatMap(({ left, right }) => [left, right]);
    this.bare = this.problem.bank.mark();
  }

  /** Why this is not a κ-bounded unifier of the stated height, or null if it is one. */
  fault(printed: Claim, kappa: number): string | null {
    try {
      return this.judge(printed, kappa);
    } catch (error) {
      if (error instanceof ProblemSyntaxError || error instanceof Interrupt) return error.message;
      throw error;
    }
  }

  private judge(printed: Claim, kappa: number): string | null {
    const { bank, variables } = this.problem;
    if (this.cached > CACHE_CAPACITY) {
      this.cache.clear();
      this.cached = 0;
      bank.release(this.bare);
    }
    const values = new Map<Atom, Term>();
    for (const variable of variables) {
      const name = bank.nameOf(variable);
      if (!Object.hasOwn(printed.unifier, name)) return `it does not bind ${name}`;
      values.set(variable, this.termOf(printed.unifier[name]));
    }
    if (Object.keys(printed.unifier).length > variables.length) {
      const stray = Object.keys(printed.unifier).find((name) => !this.problem.signature.hasVariable(name));
      return `it binds ${stray}, which is no variable here`;
    }
    const mark = bank.mark();
    const sides = substitute(bank, this.sides, values);
    const actual = height(bank, sides);
    bank.release(mark);
    for (let at = 0; at < sides.length; at += 2) {
      if (sides[at] !== sides[at + 1]) return `the sides of equation ${at / 2 + 1} differ`;
    }
    if (actual > kappa) return `its height is ${actual}, above κ = ${kappa}`;
    return actual === (printed.height ?? actual) ? null : `its height is ${actual}, not ${printed.height}`;
  }

  private termOf(text: string): Term {
    let term = this.cache.get(text);
    if (term === undefined) {
      term = this.read(text);
      this.cache.set(text, term);
      this.cached += text.length;
    }
    return term;
  }
}
