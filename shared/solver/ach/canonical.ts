import { namesIn, type Problem } from "../core/problem.js";
import type { Term as Tree } from "../core/terms.js";
import type { PrintedUnifier } from "../output/formats.js";
import { normaliseProblem } from "./problem.js";
import type { Atom, TermBank } from "./terms/bank.js";
import { substitute } from "./terms/fold.js";
import { Normaliser } from "./terms/normalise.js";
import { printTerms } from "./terms/print.js";
import { SUMMAND } from "./terms/sum-builder.js";

/** Gives members of a minimal set one text if they are equal up to renaming and ACh, and only then. */
export class Canonicaliser {
  private readonly bank: TermBank;
  private readonly normaliser: Normaliser;
  /** Sorted, so that the order of the equations plays no part. */
  private readonly names: readonly string[];
  private readonly read: (value: string) => Tree;

  /** `read` parses the value of a variable. */
  constructor(problem: Problem, read: (value: string) => Tree) {
    this.bank = normaliseProblem(problem).bank;
    this.normaliser = new Normaliser(this.bank);
    this.names = namesIn(problem).variables.sort();
    this.read = read;
  }

  /** In a most general unifier no two variables have the same column, so columns put them in order. */
  textOf({ unifier }: PrintedUnifier): string {
    const { bank } = this;
    const mark = bank.mark();
    const values = this.names.map((name) => this.normaliser.normalise(this.read(unifier[name])));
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
