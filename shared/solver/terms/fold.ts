import type { Atom, Term, TermBank } from "./bank.js";
import { SUMMAND } from "./sum-builder.js";

/**
 * Gives every atom in the terms a value, inner atoms first and each once. It does not recurse, so
 * nesting is bounded by memory and not by the stack.
 */
export function foldAtoms<Value>(
  bank: TermBank,
  terms: readonly Term[],
  evaluate: (atom: Atom, inner: ReadonlyMap<Atom, Value>) => Value,
): Map<Atom, Value> {
  const values = new Map<Atom, Value>();
  const waiting: Atom[] = [];
  const awaitAtomsOf = (term: Term): void => {
    for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
      if (!values.has(bank.atomAt(at))) waiting.push(bank.atomAt(at));
    }
  };
  for (const term of terms) awaitAtomsOf(term);
  while (waiting.length > 0) {
    const depth = waiting.length;
    const atom = waiting[depth - 1];
    if (!values.has(atom)) {
      for (let i = 0, arity = bank.arity(atom); i < arity; i++) awaitAtomsOf(bank.argument(atom, i));
      if (waiting.length > depth) continue;
      values.set(atom, evaluate(atom, values));
    }
    waiting.pop();
  }
  return values;
}

/** The most h symbols on any path into any of the terms, through free symbols too. */
export function height(bank: TermBank, terms: readonly Term[]): number {
  const highest = (sums: readonly Term[], heights: ReadonlyMap<Atom, number>): number => {
    let most = 0;
    for (const sum of sums) {
      for (let at = bank.start(sum), end = bank.end(sum); at < end; at += SUMMAND) {
        most = Math.max(most, bank.degreeAt(at) + (heights.get(bank.atomAt(at)) as number));
      }
    }
    return most;
  };
  return highest(
    terms,
    foldAtoms<number>(bank, terms, (atom, inner) => highest(bank.argumentsOf(atom), inner)),
  );
}

/** Replaces variables by their values, all at once, and normalises. */
export function substitute(bank: TermBank, terms: readonly Term[], values: ReadonlyMap<Atom, Term>): Term[] {
  const rebuild = (term: Term, images: ReadonlyMap<Atom, Term>): Term => {
    bank.begin();
    for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
      bank.addTerm(images.get(bank.atomAt(at)) as Term, bank.degreeAt(at), bank.multiplicityAt(at));
    }
    return bank.finish();
  };
  const images = foldAtoms<Term>(bank, terms, (atom, inner) => {
    if (bank.isVariable(atom)) return values.get(atom) ?? bank.single(atom);
    const args = bank.argumentsOf(atom).map((argument) => rebuild(argument, inner));
    return bank.single(bank.alien(bank.symbolOf(atom), args));
  });
  return terms.map((term) => rebuild(term, images));
}
