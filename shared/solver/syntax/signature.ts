import { TermError } from "./parser.js";

const VARIABLE_SPELLING = /^(?:[\p{Lu}_]|[s-z][0-9_']*$)/u;
const VARIABLE = -1;

export function isSpelledAsVariable(name: string): boolean {
  return VARIABLE_SPELLING.test(name);
}

/** Holds each name to one role: a variable, or one arity. */
export class Signature {
  private readonly roles = new Map<string, number>();
  private takesNewSymbols = true;
  private readonly isVariable: (name: string) => boolean;

  constructor(isVariable: (name: string) => boolean) {
    this.isVariable = isVariable;
  }

  /** The same names in the same roles. It takes new variables by their spelling. */
  forValues(takesNewSymbols: boolean): Signature {
    const copy = new Signature(isSpelledAsVariable);
    for (const [name, role] of this.roles) copy.roles.set(name, role);
    copy.takesNewSymbols = takesNewSymbols;
    return copy;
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

  allNames(): Iterable<string> {
    return this.roles.keys();
  }

  hasVariable(name: string): boolean {
    return this.roles.get(name) === VARIABLE;
  }

  hasFunction(name: string): boolean {
    return (this.roles.get(name) ?? 0) > 0;
  }

  /** Takes a name without arguments, and tells whether it is a variable. */
  admitBare(name: string): boolean {
    const role = this.roles.get(name);
    if (role === VARIABLE || role === 0) return role === VARIABLE;
    const isVariable = this.isVariable(name);
    this.admit(name, isVariable ? VARIABLE : 0);
    return isVariable;
  }

  /** Takes a name with that many arguments. */
  admit(name: string, role: number): void {
    const earlier = this.roles.get(name);
    if (earlier === role) return;
    if (earlier === VARIABLE || (earlier !== undefined && role === VARIABLE)) {
      throw new TermError(`${name} is both a variable and a function symbol`, "give one of them another name");
    }
    if (earlier !== undefined) {
      throw new TermError(`${name} has two arities: ${earlier} and ${role}`, "give one of them another name");
    }
    if (role !== VARIABLE && !this.takesNewSymbols) throw new TermError(`the problem has no symbol ${name}`);
    this.roles.set(name, role);
  }
}
