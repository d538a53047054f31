/**
 * Prints the values of a unifier straight from its columns, as `printTerms` would print them as terms. The text of an
 * alien is a normal form, so two aliens are equal exactly when their texts are.
 */

import { exact } from "../../core/limits.js";
import { filled, sort } from "../../core/lists.js";
import { checkLength } from "../../core/print.js";
import type { AchProblem } from "../problem.js";
import type { Atom, Term } from "../terms/bank.js";
import { DEGREE, MULTIPLICITY, SUMMAND } from "../terms/sum-builder.js";
import type { Column, Unifier } from "../unifiers/unifier.js";

interface Summand {
  /** One of the problem's aliens, or the index of a fresh variable less the number of those. */
  readonly owner: number;
  readonly degree: number;
  readonly multiplicity: number;
}

/** It recurses, so it is for problems that cannot nest deeply. */
export const MAX_ATOMS_FOR_DIRECT_PRINTING = 64;

export class ValuePrinter {
  /** By atom: the summands of each variable, and the text of each alien once it is needed. */
  private readonly rows: Summand[][];
  private readonly alienTexts: string[];
  private readonly freshCount: number;
  private readonly problem: AchProblem;

  constructor(problem: AchProblem, { fresh, placed }: Unifier) {
    this.problem = problem;
    this.freshCount = fresh.length;
    this.rows = new Array(problem.atomCount);
    this.alienTexts = filled(problem.atomCount, "");
    for (const variable of problem.variables) this.rows[variable] = [];
    for (let i = 0; i < fresh.length; i++) this.spread(i - fresh.length, fresh[i]);
    for (let i = 0; i < placed.length; i++) this.spread(placed[i].alien, placed[i].column);
  }

  textOf(atom: Atom): string {
    return this.problem.bank.isVariable(atom) ? this.sumOf(this.rows[atom]) : this.textOfAlien(atom);
  }

  private spread(owner: number, column: Column): void {
    for (let at = 0; at < column.length; at += SUMMAND) {
      const summand = { owner, degree: column[at + DEGREE], multiplicity: column[at + MULTIPLICITY] };
      this.rows[this.problem.variables[column[at]]].push(summand);
    }
  }

  private textOfAlien(alien: Atom): string {
    if (this.alienTexts[alien] !== "") return this.alienTexts[alien];
    const { bank } = this.problem;
    const arity = bank.arity(alien);
    let text = bank.nameOf(alien);
    for (let i = 0; i < arity; i++) {
      text += (i === 0 ? "(" : ", ") + this.sumOf(this.summandsOf(bank.argument(alien, i)));
      checkLength(text.length);
    }
    this.alienTexts[alien] = arity === 0 ? text : `${text})`;
    return this.alienTexts[alien];
  }

  private summandsOf(term: Term): Summand[] {
    const { bank } = this.problem;
    const summands: Summand[] = [];
    for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
      const atom = bank.atomAt(at);
      const shift = bank.degreeAt(at);
      const factor = bank.multiplicityAt(at);
      if (!bank.isVariable(atom)) summands.push({ owner: atom, degree: shift, multiplicity: factor });
      else {
        for (const { owner, degree, multiplicity } of this.rows[atom])
          summands.push({ owner, degree: degree + shift, multiplicity: exact(multiplicity * factor) });
      }
    }
    return summands;
  }

  private sumOf(summands: Summand[]): string {
    sort(summands, this.compare);
    const { bank } = this.problem;
    let sum = "";
    let count = 0;
    for (let next = 0; next < summands.length; count++) {
      const first = summands[next++];
      let { multiplicity } = first;
      while (next < summands.length && this.compare(first, summands[next]) === 0)
        multiplicity = exact(multiplicity + summands[next++].multiplicity);
      const { owner, degree } = first;
      const atom = owner < 0 ? bank.freshName(owner + this.freshCount) : this.textOfAlien(owner);
      checkLength(sum.length + atom.length);
      sum = bank.sums.add(sum, bank.sums.summand(atom, degree, multiplicity));
    }
    return bank.sums.finish(sum, count);
  }

  private readonly compare = (a: Summand, b: Summand): number => {
    if (a.owner === b.owner) return a.degree - b.degree;
    if (a.owner < 0 || b.owner < 0) return a.owner - b.owner;
    const first = this.textOfAlien(a.owner);
    const second = this.textOfAlien(b.owner);
    return first === second ? a.degree - b.degree : first < second ? -1 : 1;
  };
}
