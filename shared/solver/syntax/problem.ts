import { type Atom, type Term, TermBank } from "../terms/bank.js";
import { printTerms } from "../terms/print.js";
import { SUMMAND } from "../terms/sum-builder.js";
import { type Equation, parseEquations, parseSum } from "./parser.js";
import { isSpelledAsVariable, Signature } from "./signature.js";

/** A parsed problem. Its atoms are the first `atomCount` of its bank. */
export interface Problem {
  readonly text: string;
  readonly bank: TermBank;
  readonly signature: Signature;
  readonly equations: readonly Equation<Term>[];
  readonly atomCount: number;
  /** In order of appearance. */
  readonly variables: readonly Atom[];
  /** Nested ones too, inner before outer. */
  readonly aliens: readonly Atom[];
  /** For each atom, the most h symbols above any occurrence, counted before anything cancels. */
  readonly depths: readonly number[];
  /** No κ below this admits a unifier. */
  readonly height: number;
}

/** `vars`, when given, lists the variables; otherwise their spelling tells them from constants. */
export function parseProblem(text: string, vars?: readonly string[]): Problem {
  const bank = new TermBank();
  const listed = vars === undefined ? undefined : new Set(vars);
  const signature = new Signature(bank, listed === undefined ? isSpelledAsVariable : (name) => listed.has(name));
  const equations = parseEquations(text, signature);
  const { atomCount } = bank;
  const variables: Atom[] = [];
  const aliens: Atom[] = [];
  for (let atom = 0; atom < atomCount; atom++) (bank.isVariable(atom) ? variables : aliens).push(atom);
  const depths = measureDepths(bank, equations);
  const height = depths.reduce((most, depth) => Math.max(most, depth), 0);
  return { text, bank, signature, equations, atomCount, variables, aliens, depths, height };
}

/** Returns a reader of terms over the problem's symbols and any variables. */
export function termReader(problem: Problem): (text: string) => Term {
  const signature = problem.signature.closed();
  return (text) => parseSum(text, signature);
}

/** The problem in normal form. */
export function printProblem({ bank, equations }: Problem): string {
  return equations.map(({ left, right }) => printTerms(bank, [left, right]).join(" =? ")).join(", ");
}

function measureDepths(bank: TermBank, equations: readonly Equation<Term>[]): number[] {
  const depths = new Array<number>(bank.atomCount).fill(0);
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
