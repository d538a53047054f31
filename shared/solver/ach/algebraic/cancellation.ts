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
  const isAssumedDistinct = (a: Atom, b: Atom): boolean => {
    for (const pair of distinctPairs) if (pair[0] === a ? pair[1] === b : pair[0] === b && pair[1] === a) return true;
    return false;
  };
  let best: [Atom, Atom] | null = null;
  let fewest = Infinity;
  for (let at = start; at < end; at += SUMMAND) {
    const a = bank.atomAt(at);
    const isLeft = bank.multiplicityAt(at) > 0;
    let partners = 0;
    let first = start;
    for (let other = end - SUMMAND; other >= start; other -= SUMMAND) {
      if (bank.multiplicityAt(other) > 0 === isLeft || bank.degreeAt(at) !== bank.degreeAt(other)) continue;
      const b = bank.atomAt(other);
      if (a === b || bank.symbolOf(a) !== bank.symbolOf(b)) continue;
      if ((ground[a] && ground[b]) || isAssumedDistinct(a, b)) continue;
      partners++;
      first = other;
    }
    if (partners === 0) return null;
    if (partners < fewest) best = [a, bank.atomAt(first)];
    fewest = Math.min(fewest, partners);
  }
  return best && { contested: best, isForced: fewest === 1 };
}
