import { exact } from "../../core/limits.js";
import { foldTerm, type Term as Tree } from "../../core/terms.js";
import { acOperatorOf } from "../../core/theory.js";
import type { Atom, Term, TermBank } from "./bank.js";

/** multiplicity·h^degree of an atom, or of a sum. Each draft is used once, so it is changed in place. */
interface Draft {
  readonly content: Atom | readonly Draft[];
  degree: number;
  multiplicity: number;
}

/** Puts a term tree into a bank, in normal form. Throws `Interrupt` if a multiplicity is too large to be kept exactly. */
export function normalise(bank: TermBank, tree: Tree): Term {
  const sum = acOperatorOf(bank.theory).name;
  const draft = foldTerm<Draft>(
    tree,
    ({ variable }) => ({ content: bank.variable(variable), degree: 0, multiplicity: 1 }),
    ({ symbol, repeat = 1 }, args) => {
      if (symbol === sum) return { content: args, degree: 0, multiplicity: repeat };
      if (symbol === bank.sums.hom) return { content: args, degree: repeat, multiplicity: 1 };
      const terms = args.map((arg) => flatten(bank, arg));
      return { content: bank.alien(bank.symbol(symbol), terms), degree: 0, multiplicity: 1 };
    },
  );
  return flatten(bank, draft);
}

/** Sums inside sums are flattened only here, all at once, so that deep nesting takes linear time. */
function flatten(bank: TermBank, draft: Draft): Term {
  bank.begin();
  const drafts = [draft];
  for (let i = 0; i < drafts.length; i++) {
    const { content, degree, multiplicity } = drafts[i];
    if (typeof content === "number") {
      bank.addAtom(content, degree, multiplicity);
      continue;
    }
    for (const part of content) {
      part.degree += degree;
      part.multiplicity = exact(part.multiplicity * multiplicity);
      drafts.push(part);
    }
  }
  return bank.finish();
}
