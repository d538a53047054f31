/** An equation is kept as the difference of its sides: a sum with multiplicities of both signs. */

import { exact } from "../../core/limits.js";
import { greatestCommonDivisor } from "../../linear/system.js";
import type { Term, TermBank } from "../terms/bank.js";
import { SUMMAND } from "../terms/sum-builder.js";

const POSITIVE = 1;
const NEGATIVE = 2;
const BOTH = POSITIVE | NEGATIVE;

// These stand in place of a cursor, for a side that has no summand or several.
const NONE = -1;
const MANY = -2;

/** Divides by the common multiplicity and power of h, and makes the first summand positive. */
export function lowestTerms(bank: TermBank, difference: Term): Term {
  const start = bank.start(difference);
  const end = bank.end(difference);
  let divisor = 0;
  let shift = Infinity;
  for (let at = start; at < end; at += SUMMAND) {
    divisor = greatestCommonDivisor(divisor, Math.abs(bank.multiplicityAt(at)));
    shift = Math.min(shift, bank.degreeAt(at));
  }
  if (bank.multiplicityAt(start) < 0) divisor = -divisor;
  if (divisor === 1 && shift === 0) return difference;
  bank.begin();
  for (let at = start; at < end; at += SUMMAND) {
    bank.addAtom(bank.atomAt(at), bank.degreeAt(at) - shift, bank.multiplicityAt(at) / divisor);
  }
  return bank.finish();
}

/**
 * True if the equation plainly has no unifier at any κ. Every atom stands for a non-empty sum. So the lowest degrees of
 * the two sides must be able to cancel, and so must the highest degrees, and the numbers of summands.
 */
export function isUnbalanced(bank: TermBank, difference: Term): boolean {
  // Each is a set of signs: of the atoms' lowest summands, of their highest, and of their total multiplicities.
  let lowest = 0;
  let highest = 0;
  let totals = 0;
  for (let at = bank.start(difference), end = bank.end(difference); at < end; ) {
    const atom = bank.atomAt(at);
    lowest |= signOf(bank.multiplicityAt(at));
    let total = 0;
    for (; at < end && bank.atomAt(at) === atom; at += SUMMAND) total = exact(total + bank.multiplicityAt(at));
    highest |= signOf(bank.multiplicityAt(at - SUMMAND));
    totals |= signOf(total);
  }
  return lowest !== BOTH || highest !== BOTH || totals === POSITIVE || totals === NEGATIVE;
}

/** The cursors of the summands that are alone on their side, lower degree first. */
export function loneSummands(bank: TermBank, difference: Term): number[] {
  let negative = NONE;
  let positive = NONE;
  for (let at = bank.start(difference), end = bank.end(difference); at < end; at += SUMMAND) {
    if (bank.multiplicityAt(at) < 0) negative = negative === NONE ? at : MANY;
    else positive = positive === NONE ? at : MANY;
  }
  if (negative < 0) return positive < 0 ? [] : [positive];
  if (positive < 0) return [negative];
  return bank.degreeAt(positive) < bank.degreeAt(negative) ? [positive, negative] : [negative, positive];
}

function signOf(value: number): number {
  return value > 0 ? POSITIVE : value < 0 ? NEGATIVE : 0;
}
