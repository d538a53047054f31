import { type Problem, parseProblem, termReader } from "../../syntax/problem.js";
import type { Symbols } from "../../syntax/symbols.js";
import type { Atom, Term } from "../terms/bank.js";
import { substitute } from "../terms/fold.js";
import { printTerms } from "../terms/print.js";
import { SUMMAND } from "../terms/sum-builder.js";
import type { PrintedUnifier } from "./checker.js";

/** Gives members of a minimal set one text if they are equal up to renaming and ACh, and only then. */
export class Canonicaliser {
  private readonly problem: Problem;
  /** Sorted, so that the order of the equations plays no part. */
  private readonly names: readonly string[];
  private readonly read: (text: string) => Term;

  constructor(problem: string, vars?: readonly string[], named?: Partial<Symbols>) {
    this.problem = parseProblem(problem, vars, named);
    this.names = this.problem.signature.names().variables.sort();
    this.read = termReader(this.problem);
  }

  /** In a most general unifier no two variables have the same column, so columns put them in order. */
  textOf({ unifier }: PrintedUnifier): string {
    const { bank } = this.problem;
    const mark = bank.mark();
    const values = this.names.map((name) => this.read(unifier[name]));
    const columns = new Map<Atom, string>();
    values.forEach((value, index) => {
      for (let at = bank.start(value), end = bank.end(value); at < end; at += SUMMAND) {
        const atom = bank.atomAt(at);
        if (!bank.isVariable(atom)) continue;
        columns.set(atom, `${columns.get(atom) ?? ""}${index},${bank.degreeAt(at)},${bank.multiplicityAt(at)};`);
      }
    });
    const ordered = [...columns].sort(([, a], [, b]) => (a < b ? -1 : 1));
    const renaming = new Map(ordered.map(([atom], rank) => [atom, bank.single(bank.variable(`#${rank}`))]));
    const text = printTerms(bank, substitute(bank, values, renaming)).join("; ");
    bank.release(mark);
    return `${this.names}: ${text}`;
  }
}
