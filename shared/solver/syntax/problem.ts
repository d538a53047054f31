import { type Atom, type Term, TermBank } from "../ach/terms/bank.js";
import { printTerms } from "../ach/terms/print.js";
import { SUMMAND } from "../ach/terms/sum-builder.js";
import { MAX_PROBLEM_LENGTH } from "../core/limits.js";
import { filled } from "../core/lists.js";
import { respell } from "../spellings/respell.js";
import { ProblemSyntaxError } from "./error.js";
import { Normaliser } from "./normaliser.js";
import { type Equation, parseEquations, parseSum } from "./parser.js";
import { isSpelledAsVariable, Signature } from "./signature.js";
import { NO_HOM, type Symbols, symbolsOf } from "./symbols.js";

/** A parsed problem. Its atoms are the first `atomCount` of its bank. */
export interface Problem {
  /** In the plain syntax, however it was spelled. */
  readonly text: string;
  readonly bank: TermBank;
  readonly signature: Signature;
  readonly equations: readonly Equation<Term>[];
  readonly atomCount: number;
  /** In order of appearance. */
  readonly variables: readonly Atom[];
  /** Nested ones too, inner before outer. */
  readonly aliens: readonly Atom[];
  /** For each atom, its index in `aliens`; -1 for a variable. */
  readonly alienIndices: readonly number[];
  /** For each atom, the most h symbols above any occurrence, counted before anything cancels. */
  readonly depths: readonly number[];
  /** No κ below this admits a unifier. */
  readonly height: number;
}

/** `vars`, when given, lists the variables; otherwise their spelling tells them from constants. */
export function parseProblem(text: string, vars?: readonly string[], named?: Partial<Symbols>): Problem {
  return readAnySpelling(text, vars, symbolsOf(named), parsePlain);
}

/**
 * Reads the text as it is, and only if that fails as respelled. So the plain syntax costs nothing
 * more, and no other spelling can change what a plain problem means.
 */
export function readAnySpelling<Result>(
  text: string,
  vars: readonly string[] | undefined,
  symbols: Symbols,
  read: (plain: string, signature: Signature, symbols: Symbols) => Result,
): Result {
  if (text.length > MAX_PROBLEM_LENGTH) {
    const message = `a problem may have at most ${MAX_PROBLEM_LENGTH} characters`;
    throw new ProblemSyntaxError(message, text, MAX_PROBLEM_LENGTH, "write a repeated summand as 5*x");
  }
  if (symbols.sum === symbols.hom && symbols.hom !== NO_HOM)
    throw new ProblemSyntaxError(`${symbols.sum} cannot be both the AC symbol and the homomorphism`, text, 0);
  const listed = vars === undefined ? undefined : new Set(vars);
  const isVariable = listed === undefined ? isSpelledAsVariable : (name: string) => listed.has(name);
  try {
    return read(text, new Signature(isVariable), symbols);
  } catch (error) {
    if (!(error instanceof ProblemSyntaxError)) throw error;
  }
  const respelled = respell(text, symbols);
  try {
    return read(respelled.text, new Signature((name) => respelled.declared.get(name) ?? isVariable(name)), symbols);
  } catch (error) {
    throw error instanceof ProblemSyntaxError ? respelled.error(error.message, error.hint, error.offset) : error;
  }
}

function parsePlain(text: string, signature: Signature, symbols: Symbols): Problem {
  const bank = new TermBank(symbols);
  const equations = parseEquations(text, new Normaliser(bank, signature), symbols);
  const { atomCount } = bank;
  const variables: Atom[] = [];
  const aliens: Atom[] = [];
  const alienIndices = filled(atomCount, -1);
  for (let atom = 0; atom < atomCount; atom++) {
    if (bank.isVariable(atom)) variables.push(atom);
    else alienIndices[atom] = aliens.push(atom) - 1;
  }
  const depths = measureDepths(bank, equations);
  let height = 0;
  for (const depth of depths) height = Math.max(height, depth);
  return { text, bank, signature, equations, atomCount, variables, aliens, alienIndices, depths, height };
}

/** Returns a reader of terms over the problem's symbols and any variables. */
export function termReader({ bank, signature }: Problem, takesNewSymbols = false): (text: string) => Term {
  const normaliser = new Normaliser(bank, signature.forValues(takesNewSymbols));
  return (text) => parseSum(text, normaliser, bank.symbols);
}

/** The problem in normal form. */
export function printProblem({ bank, equations }: Problem): string {
  return equations.map(({ left, right }) => printTerms(bank, [left, right]).join(" =? ")).join(", ");
}

function measureDepths(bank: TermBank, equations: readonly Equation<Term>[]): number[] {
  const depths = filled(bank.atomCount, 0);
  const deepen = (term: Term, above: number): void => {
    for (let at = bank.start(term), end = bank.end(term); at < end; at += SUMMAND) {
      depths[bank.atomAt(at)] = Math.max(depths[bank.atomAt(at)], above + bank.degreeAt(at));
    }
  };
  for (const { left, right } of equations) {
    deepen(left, 0);
    deepen(right, 0);
  }
  for (let atom = bank.atomCount - 1; atom >= 0; atom--) {
    for (let i = 0, arity = bank.arity(atom); i < arity; i++) deepen(bank.argument(atom, i), depths[atom]);
  }
  return depths;
}
