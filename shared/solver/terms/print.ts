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

/** Aliens go in the order of their text, since the order of their ids depends on what came before. */
function printSum(bank: TermBank, term: Term, atomTexts: ReadonlyMap<Atom, string>): string {
  const variables: number[] = [];
  const aliens: number[] = [];
  const textAt = (at: number): string => atomTexts.get(bank.atomAt(at)) as string;
  let length = 0;
  for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
    (bank.isVariable(bank.atomAt(at)) ? variables : aliens).push(at);
    length += textAt(at).length;
  }
  checkLength(length);
  aliens.sort((a, b) => (bank.atomAt(a) === bank.atomAt(b) ? a - b : textAt(a) < textAt(b) ? -1 : 1));
  let sum = "";
  for (const at of variables.concat(aliens)) {
    sum += (sum === "" ? "" : " + ") + printSummand(textAt(at), bank.degreeAt(at), bank.multiplicityAt(at));
  }
  return sum;
}
