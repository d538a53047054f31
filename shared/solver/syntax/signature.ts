import type { Term, TermBank } from "../terms/bank.js";
import { Refusal, type TermFactory } from "./parser.js";

const VARIABLE_SPELLING = /^(?:[\p{Lu}_]|[s-z][0-9_']*$)/u;
const VARIABLE = -1;

export function isSpelledAsVariable(name: string): boolean {
  return VARIABLE_SPELLING.test(name);
}

/** Builds normal terms in a bank, and holds each name to one role: a variable, or one arity. */
export class Signature implements TermFactory<Term> {
  private readonly roles = new Map<string, number>();
  private takesNewSymbols = true;
  private readonly bank: TermBank;
  private readonly isVariable: (name: string) => boolean;

  constructor(bank: TermBank, isVariable: (name: string) => boolean) {
    this.bank = bank;
    this.isVariable = isVariable;
  }

  /** The same names in the same roles. It takes new variables, by their spelling, but no new symbols. */
  closed(): Signature {
    const closed = new Signature(this.bank, isSpelledAsVariable);
    for (const [name, role] of this.roles) closed.roles.set(name, role);
    closed.takesNewSymbols = false;
    return closed;
  }

  /** The names read so far, in order of appearance. */
  names(): { variables: string[]; constants: string[]; functions: string[] } {
    const having = (test: (role: number) => boolean): string[] =>
      [...this.roles].filter(([, role]) => test(role)).map(([name]) => name);
    return {
      variables: having((role) => role === VARIABLE),
      constants: having((role) => role === 0),
      functions: having((role) => role > 0),
    };
  }

  name(name: string): Term {
    const role = this.roles.get(name);
    const isVariable = role === undefined || role > 0 ? this.isVariable(name) : role === VARIABLE;
    if (!isVariable) return this.apply(name, []);
    this.assign(name, VARIABLE);
    return this.bank.single(this.bank.variable(name));
  }

  apply(name: string, args: Term[]): Term {
    if (!this.takesNewSymbols && !this.roles.has(name)) throw new Refusal(`the problem has no symbol ${name}`);
    this.assign(name, args.length);
    return this.bank.single(this.bank.alien(this.bank.symbol(name), args));
  }

  h(power: number, term: Term): Term {
    return this.bank.begin().addTerm(term, power).finish();
  }

  times(factor: number, term: Term): Term {
    return this.bank.begin().addTerm(term, 0, factor).finish();
  }

  sum(terms: Term[]): Term {
    this.bank.begin();
    for (const term of terms) this.bank.addTerm(term);
    return this.bank.finish();
  }

  private assign(name: string, role: number): void {
    const earlier = this.roles.get(name);
    if (earlier === undefined) this.roles.set(name, role);
    else if (earlier !== role) {
      throw new Refusal(
        earlier === VARIABLE || role === VARIABLE
          ? `${name} is both a variable and a function symbol`
          : `${name} has two arities: ${earlier} and ${role}`,
      );
    }
  }
}
