import type { Budget } from "../../core/budget.js";
import { checkLength } from "../../core/print.js";
import type { AchProblem } from "../problem.js";
import type { Atom } from "../terms/bank.js";
import { printTerms } from "../terms/print.js";
import { SUMMAND } from "../terms/sum-builder.js";
import { instantiate } from "../unifiers/instantiate.js";
import type { Column, Placement, Unifier } from "../unifiers/unifier.js";
import type { Fragment } from "./layer.js";
import { MAX_ATOMS_FOR_DIRECT_PRINTING, ValuePrinter } from "./value-printer.js";

/** Fragment lists kept before that cache starts afresh. */
const CACHE_CAPACITY = 50_000;

/** The texts that the values of a problem's unifiers are made of. Both kinds of output use it, so they agree. */
export class ValueTexts {
  /** The unifier in hand. */
  current: Unifier | undefined;
  /** Of the AC symbol with its spaces, once encoded. */
  readonly signLength: number;
  /** By column, then by the index of a fresh variable, or by an alien less the problem's atom count. */
  private readonly fragments = new Map<Column, Map<number, Fragment[]>>();
  private fragmentCount = 0;
  private readonly alienTexts = new Map<Atom, string>();
  private readonly problem: AchProblem;
  private readonly budget: Budget;
  private readonly encode: (text: string) => string;

  constructor(problem: AchProblem, budget: Budget, encode: (text: string) => string) {
    this.problem = problem;
    this.budget = budget;
    this.encode = encode;
    this.signLength = encode(problem.bank.sums.separator).length;
  }

  /** Whether the unifier can be put together from fragments. A prefix AC symbol has to enclose them. */
  hasFragments({ rigid }: Unifier): boolean {
    return rigid && this.problem.bank.sums.isInfix;
  }

  /** What the fresh variable with this index adds to each value of a rigid unifier. Each text begins with a plus. */
  ofFresh(column: Column, index: number): Fragment[] {
    return this.fragmentsOf(column, index);
  }

  /** The same for an alien. */
  ofPlacement({ column, alien }: Placement): Fragment[] {
    return this.fragmentsOf(column, alien - this.problem.atomCount);
  }

  /** The values of some of the problem's atoms. They are not encoded. */
  print(atoms: readonly Atom[]): string[] {
    const { bank, atomCount } = this.problem;
    this.budget.spend(4 * atomCount);
    if (atomCount <= MAX_ATOMS_FOR_DIRECT_PRINTING) {
      const printer = new ValuePrinter(this.problem, this.current as Unifier);
      const texts: string[] = [];
      for (const atom of atoms) texts.push(printer.textOf(atom));
      return texts;
    }
    const mark = bank.mark();
    const values = instantiate(this.problem, this.current as Unifier, atoms);
    const texts = printTerms(
      bank,
      atoms.map((atom) => values[atom]),
    );
    bank.release(mark);
    return texts;
  }

  private fragmentsOf(column: Column, owner: number): Fragment[] {
    let fragments = this.fragments.get(column)?.get(owner);
    if (fragments !== undefined) return fragments;
    const atom = owner < 0 ? this.alienText(owner + this.problem.atomCount) : this.problem.bank.freshName(owner);
    const { sums } = this.problem.bank;
    fragments = [];
    for (let at = 0; at < column.length; at += SUMMAND) {
      checkLength((at / SUMMAND + 1) * atom.length);
      fragments.push({
        variable: column[at],
        text: this.encode(sums.separator + sums.summand(atom, column[at + 1], column[at + 2])),
      });
    }
    if (++this.fragmentCount % CACHE_CAPACITY === 0) this.fragments.clear();
    this.fragments.set(column, (this.fragments.get(column) ?? new Map<number, Fragment[]>()).set(owner, fragments));
    return fragments;
  }

  private alienText(alien: Atom): string {
    if (this.problem.bank.arity(alien) === 0) return this.problem.bank.nameOf(alien);
    if (!this.alienTexts.has(alien)) {
      const aliens = [...new Set(this.current?.placed.map((placement) => placement.alien))];
      const texts = this.print(aliens);
      checkLength(texts.reduce((length, text) => length + text.length, 0));
      for (const [index, text] of texts.entries()) this.alienTexts.set(aliens[index], text);
    }
    return this.alienTexts.get(alien) as string;
  }
}
