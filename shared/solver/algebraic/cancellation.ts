/** An equation between aliens alone needs no basis: each alien must cancel against one of the other side. */
import type { Atom, Term, TermBank } from "../terms/bank.js";
import { SUMMAND } from "../terms/sum-builder.js";
import type { Nesting } from "./nesting.js";

export interface Contest {
  readonly contested: readonly [Atom, Atom];
  /** The two must be equal, so the other branch need not be tried. */
  readonly isForced: boolean;
}

export function hasVariable(bank: TermBank, equation: Term): boolean {
  for (let at = bank.start(equation), end = bank.end(equation); at < end; at += SUMMAND) {
    if (bank.isVariable(bank.atomAt(at))) return true;
  }
  return false;
}

/** The alien with the fewest possible partners, and the first of them. Null if some alien has none. */
export function pairToCancel(
  bank: TermBank,
  equation: Term,
  { ground }: Nesting,
  distinctPairs: readonly (readonly [Atom, Atom])[],
): Contest | null {
  const [start, end] = [bank.start(equation), bank.end(equation)];
  const mayCancel = (at: number, other: number): boolean => {
    const a = bank.atomAt(at);
    const b = bank.atomAt(other);
    return (
      a !== b &&
      bank.multiplicityAt(at) < 0 !== bank.multiplicityAt(other) < 0 &&
      bank.degreeAt(at) === bank.degreeAt(other) &&
      bank.symbolOf(a) === bank.symbolOf(b) &&
      !(ground[a] && ground[b]) &&
      !distinctPairs.some((pair) => (pair[0] === a && pair[1] === b) || (pair[0] === b && pair[1] === a))
    );
  };
  let best: [Atom, Atom] | null = null;
  let fewest = Infinity;
  for (let at = start; at < end; at += SUMMAND) {
    let partners = 0;
    let first = start;
    for (let other = end - SUMMAND; other >= start; other -= SUMMAND) {
      if (!mayCancel(at, other)) continue;
      partners++;
      first = other;
    }
    if (partners === 0) return null;
    if (partners < fewest) best = [bank.atomAt(at), bank.atomAt(first)];
    fewest = Math.min(fewest, partners);
  }
  return best && { contested: best, isForced: fewest === 1 };
}
