import { Interrupt, MAX_UNIFIER_LENGTH } from "../limits.js";
import type { Atom, Term, TermBank } from "./bank.js";
import { foldAtoms } from "./fold.js";
import { SUMMAND } from "./sum-builder.js";

/** Prints terms in the syntax of problems: variables before aliens, low degrees first. */
export function printTerms(bank: TermBank, terms: readonly Term[]): string[] {
  const atomTexts = foldAtoms<string>(bank, terms, (atom, inner) => {
    const arity = bank.arity(atom);
    let text = bank.nameOf(atom);
    for (let i = 0; i < arity; i++) {
      text += (i === 0 ? "(" : ", ") + printSum(bank, bank.argument(atom, i), inner);
      checkLength(text.length);
    }
    return arity === 0 ? text : `${text})`;
  });
  return terms.map((term) => printSum(bank, term, atomTexts));
}

export function printSummand(atom: string, degree: number, multiplicity: number): string {
  const shifted = degree === 0 ? atom : degree === 1 ? `h(${atom})` : `h^${degree}(${atom})`;
  return multiplicity === 1 ? shifted : `${multiplicity}*${shifted}`;
}

/** Concatenation shares its operands, so an exponential text is refused before it takes any room. */
export function checkLength(length: number): void {
  if (length > MAX_UNIFIER_LENGTH) {
    throw new Interrupt("limit", `a unifier is longer than ${MAX_UNIFIER_LENGTH} characters when printed`);
  }
}

function printSum(bank: TermBank, term: Term, atomTexts: ReadonlyMap<Atom, string>): string {
  let variables = "";
  let aliens = "";
  for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
    const atom = bank.atomAt(at);
    const summand = printSummand(atomTexts.get(atom) as string, bank.degreeAt(at), bank.multiplicityAt(at));
    if (bank.isVariable(atom)) variables = plus(variables, summand);
    else aliens = plus(aliens, summand);
  }
  return plus(variables, aliens);
}

function plus(left: string, right: string): string {
  checkLength(left.length + right.length);
  return left === "" || right === "" ? left + right : `${left} + ${right}`;
}
