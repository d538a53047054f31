import type { Problem } from "../syntax/problem.js";
import { type Atom, type Term, ZERO } from "../terms/bank.js";
import { SUMMAND } from "../terms/sum-builder.js";
import type { Column, Unifier } from "./unifier.js";

/**
 * The value of each of the problem's atoms under a unifier. This adds terms to the bank, so the
 * caller marks it before and releases it after.
 */
export function instantiate(problem: Problem, unifier: Unifier): Term[] {
  const { bank, atomCount } = problem;
  const summands = summandsOf(problem, unifier);
  const values = new Array<Term>(atomCount).fill(ZERO);
  const waiting: Atom[] = [];
  const awaitAtom = (atom: Atom): void => {
    if (atom < atomCount && values[atom] === ZERO) waiting.push(atom);
  };
  const add = (atom: Atom, degree: number, multiplicity: number): void => {
    if (atom < atomCount) bank.addTerm(values[atom], degree, multiplicity);
    else bank.addAtom(atom, degree, multiplicity);
  };
  const visitSummands = (atom: Atom, argument: number, visit: typeof add): void => {
    const own = summands[atom];
    if (own !== undefined) {
      for (let at = 0; at < own.length; at += SUMMAND) visit(own[at], own[at + 1], own[at + 2]);
      return;
    }
    const term = bank.argument(atom, argument);
    for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
      visit(bank.atomAt(at), bank.degreeAt(at), bank.multiplicityAt(at));
    }
  };
  for (let atom = atomCount - 1; atom >= 0; atom--) waiting.push(atom);
  while (waiting.length > 0) {
    const depth = waiting.length;
    const atom = waiting[depth - 1];
    if (values[atom] === ZERO) {
      // A variable is made of one sum, and an alien of one for each argument.
      const sumCount = bank.isVariable(atom) ? 1 : bank.arity(atom);
      for (let i = 0; i < sumCount; i++) visitSummands(atom, i, awaitAtom);
      if (waiting.length > depth) continue;
      const sums: Term[] = [];
      for (let i = 0; i < sumCount; i++) {
        bank.begin();
        visitSummands(atom, i, add);
        sums.push(bank.finish());
      }
      values[atom] = bank.isVariable(atom) ? sums[0] : bank.single(bank.alien(bank.symbolOf(atom), sums));
    }
    waiting.pop();
  }
  return values;
}

/** Turns columns into rows: for each variable's atom, triples of an atom, a degree and a multiplicity. */
function summandsOf({ bank, variables, atomCount }: Problem, { fresh, placed }: Unifier): (number[] | undefined)[] {
  const summands = new Array<number[] | undefined>(atomCount).fill(undefined);
  for (const variable of variables) summands[variable] = [];
  const spread = (atom: Atom, column: Column): void => {
    for (let at = 0; at < column.length; at += SUMMAND) {
      summands[variables[column[at]]]?.push(atom, column[at + 1], column[at + 2]);
    }
  };
  for (const [index, column] of fresh.entries()) spread(bank.freshVariable(index), column);
  for (const { alien, column } of placed) spread(alien, column);
  return summands;
}
