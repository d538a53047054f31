import type { Atom, Term, TermBank } from "../ach/terms/bank.js";
import { exact } from "../core/limits.js";
import type { TermFactory } from "./parser.js";
import type { Signature } from "./signature.js";

/** multiplicity·h^degree of an atom, or of the sum of `parts`. Each is used once, so it is changed in place. */
interface Draft {
  readonly atom: Atom;
  readonly parts: Draft[] | null;
  degree: number;
  multiplicity: number;
}

/** Builds normal terms in a bank. Sums inside sums are flattened once, at the end, so nesting costs linear time. */
export class Normaliser implements TermFactory<Draft, Term> {
  private readonly bank: TermBank;
  private readonly signature: Signature;

  constructor(bank: TermBank, signature: Signature) {
    this.bank = bank;
    this.signature = signature;
  }

  name(name: string): Draft {
    const { bank } = this;
    const atom = this.signature.admitBare(name) ? bank.variable(name) : bank.alien(bank.symbol(name), []);
    return { atom, parts: null, degree: 0, multiplicity: 1 };
  }

  apply(name: string, args: Draft[]): Draft {
    this.signature.admit(name, args.length);
    const terms: Term[] = [];
    for (const arg of args) terms.push(this.whole(arg));
    return { atom: this.bank.alien(this.bank.symbol(name), terms), parts: null, degree: 0, multiplicity: 1 };
  }

  h(power: number, draft: Draft): Draft {
    draft.degree += power;
    return draft;
  }

  times(factor: number, draft: Draft): Draft {
    draft.multiplicity = exact(draft.multiplicity * factor);
    return draft;
  }

  sum(parts: Draft[]): Draft {
    return { atom: -1, parts, degree: 0, multiplicity: 1 };
  }

  whole(draft: Draft): Term {
    const bank = this.bank.begin();
    const waiting = [draft];
    for (let i = 0; i < waiting.length; i++) {
      const { atom, parts, degree, multiplicity } = waiting[i];
      if (parts === null) bank.addAtom(atom, degree, multiplicity);
      else for (const part of parts) waiting.push(this.h(degree, this.times(multiplicity, part)));
    }
    return bank.finish();
  }
}
