import { aritiesIn, type Problem, VARIABLE } from "../../solver/index.js";

const VARIABLE_SPELLING = /^(?:[\p{Lu}_]|[s-z][0-9_']*$)/u;

/** A name is used in a way that the signature does not allow. The parser adds the place. */
export class SignatureError extends Error {
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

export function isSpelledAsVariable(name: string): boolean {
  return VARIABLE_SPELLING.test(name);
}

/** Sees to it that each name has one role: it is a variable, or a symbol with one arity. */
export class Signature {
  private roles = new Map<string, number>();
  private takesNewSymbols = true;
  private readonly isVariable: (name: string) => boolean;

  constructor(isVariable: (name: string) => boolean) {
    this.isVariable = isVariable;
  }

  /** For the values of a problem's unifiers. The problem's names keep their roles, and new variables go by spelling. */
  static forValues(problem: Problem, takesNewSymbols: boolean): Signature {
    const signature = new Signature(isSpelledAsVariable);
    signature.roles = aritiesIn(problem);
    signature.takesNewSymbols = takesNewSymbols;
    return signature;
  }

  /** Records a name without arguments, and tells whether it is a variable. */
  admitBare(name: string): boolean {
    const role = this.roles.get(name);
    if (role === VARIABLE || role === 0) return role === VARIABLE;
    const isVariable = this.isVariable(name);
    this.admit(name, isVariable ? VARIABLE : 0);
    return isVariable;
  }

  /** Records a name. `role` is its arity, or `VARIABLE`. */
  admit(name: string, role: number): void {
    const earlier = this.roles.get(name);
    if (earlier === role) return;
    if (earlier === VARIABLE || (earlier !== undefined && role === VARIABLE)) {
      throw new SignatureError(`${name} is both a variable and a function symbol`, "give one of them another name");
    }
    if (earlier !== undefined) {
      throw new SignatureError(`${name} has two arities: ${earlier} and ${role}`, "give one of them another name");
    }
    if (role !== VARIABLE && !this.takesNewSymbols) throw new SignatureError(`the problem has no symbol ${name}`);
    this.roles.set(name, role);
  }
}
