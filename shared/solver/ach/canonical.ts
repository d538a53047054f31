import { namesIn, type Problem } from "../core/problem.js";
import type { Term as Tree } from "../core/terms.js";
import type { PrintedUnifier } from "../output/formats.js";
import { normaliseProblem } from "./problem.js";
import type { Atom, TermBank } from "./terms/bank.js";
import { substitute } from "./terms/fold.js";
import { normalise } from "./terms/normalise.js";
import { printTerms } from "./terms/print.js";

/** Gives two most general unifiers the same text exactly if they are equal up to renaming and ACh. */
export class Canonicaliser {
  private readonly bank: TermBank;
  /** Sorted, so that the order of the equations makes no difference. */
  private readonly names: readonly string[];
  private readonly read: (value: string) => Tree;

  /** `read` parses the value of a variable. */
  constructor(problem: Problem, read: (value: string) => Tree) {
    this.bank = normaliseProblem(problem).bank;
    this.names = namesIn(problem).variables.sort();
    this.read = read;
  }

  /** In a most general unifier no two variables have the same column, so the columns order the fresh variables. */
  textOf({ unifier }: PrintedUnifier): string {
    const { bank } = this;
    const mark = bank.mark();
    const values = this.names.map((name) => normalise(bank, this.read(unifier[name])));
    const columns = new Map<Atom, string>();
    values.forEach((value, index) => {
      for (const { atom, degree, multiplicity } of bank.summandsOf(value))
        if (bank.isVariable(atom)) columns.set(atom, `${columns.get(atom) ?? ""}${index},${degree},${multiplicity};`);
    });
    const ordered = [...columns].sort(([, a], [, b]) => (a < b ? -1 : 1));
    const renaming = new Map(ordered.map(([atom], rank) => [atom, bank.single(bank.variable(`#${rank}`))]));
    const text = printTerms(bank, substitute(bank, values, renaming)).join("; ");
    bank.release(mark);
    return `${this.names}: ${text}`;
  }
}
