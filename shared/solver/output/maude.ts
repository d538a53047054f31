/** A problem as a Maude module, and each unifier as a command by which Maude checks it. */

import { checkLength } from "../ach/terms/print.js";
import type { PrintedUnifier } from "../ach/unifiers/checker.js";
import { parseEquations, parseSum, type TermFactory } from "../syntax/parser.js";
import type { Problem } from "../syntax/problem.js";
import { infixOf, NO_HOM } from "../syntax/symbols.js";

export class MaudeWriter implements TermFactory<string> {
  private readonly problem: Problem;
  private readonly variables: readonly string[];
  private readonly constants: ReadonlySet<string>;
  private readonly infix: string | null;
  private readonly prefixSum: string;
  private readonly hom: string;

  constructor(problem: Problem) {
    const { symbols } = problem.bank;
    const { variables, constants } = problem.signature.names();
    this.problem = problem;
    this.variables = variables;
    this.constants = new Set(constants);
    this.infix = infixOf(symbols)?.replaceAll("∖", "\\") ?? null;
    this.prefixSum = operatorName(symbols.sum, 2);
    this.hom = operatorName(symbols.hom, 1);
  }

  /** Its own names have a hyphen after a word, which no name of a problem is given. */
  module(): string {
    const { bank, aliens, text } = this.problem;
    const operators = new Set(
      aliens.map(
        (alien) =>
          `op ${operatorName(bank.nameOf(alien), bank.arity(alien))} : ${"S ".repeat(bank.arity(alien))}-> S .`,
      ),
    );
    const equations = parseEquations(text, this, bank.symbols);
    const checks = equations.map(({ left, right }) => `are-equal(${left}, ${right})`);
    const homomorphism = [
      `op ${this.hom} : S -> S .`,
      `eq ${this.h(1, this.sum(["X:S", "Y:S"]))} = ${this.sum([this.h(1, "X:S"), this.h(1, "Y:S")])} [variant] .`,
    ];
    const lines = [
      "sorts S Check .",
      `op ${this.infix === null ? this.prefixSum : `_${this.infix}_`} : S S -> S [assoc comm] .`,
      ...(bank.symbols.hom === NO_HOM ? [] : homomorphism),
      ...operators,
      "op it-holds : -> Check .",
      "op are-equal : S S -> Check .",
      `op all-of : ${"Check ".repeat(checks.length)}-> Check .`,
      `op is-unifier : ${"S ".repeat(this.variables.length)}-> Check .`,
      "eq are-equal(X:S, X:S) = it-holds .",
      `eq all-of(${checks.map(() => "it-holds").join(", ")}) = it-holds .`,
      `eq ${this.call(this.variables.map((name) => this.name(name)))} = all-of(${checks.join(", ")}) .`,
    ];
    const command = `unify ${equations.map(({ left, right }) => `${left} =? ${right}`).join(" /\\ ")} .`;
    return ["fmod PROBLEM is", ...lines.map((line) => `  ${line}`), "endfm", `*** ${command}`].join("\n");
  }

  /** Throws `ProblemSyntaxError` if it is too long with its multiplicities written out. */
  check({ unifier }: PrintedUnifier): string {
    return `reduce ${this.call(this.variables.map((name) => parseSum(unifier[name], this, this.problem.bank.symbols)))} .`;
  }

  name(name: string): string {
    if (this.constants.has(name)) return operatorName(name, 0);
    return `${this.problem.signature.hasVariable(name) ? escaped(name) : name.replace("_", "@")}:S`;
  }

  apply(name: string, args: string[]): string {
    return `${operatorName(name, args.length)}(${args.join(", ")})`;
  }

  h(power: number, term: string): string {
    return `${`${this.hom}(`.repeat(power)}${term}${")".repeat(power)}`;
  }

  times(factor: number, term: string): string {
    checkLength(factor * term.length);
    return this.sum(new Array<string>(factor).fill(term));
  }

  sum(terms: string[]): string {
    return this.infix === null ? `${this.prefixSum}(${terms.join(", ")})` : `(${terms.join(` ${this.infix} `)})`;
  }

  whole(term: string): string {
    return term;
  }

  private call(values: readonly string[]): string {
    return values.length === 0 ? "is-unifier" : `is-unifier(${values.join(", ")})`;
  }
}

/** Maude reads each underscore as the place of an argument, so they stay only if there is one for each. */
function operatorName(name: string, arity: number): string {
  const text = escaped(name);
  const isMixfix = text.split("_").length === arity + 1 && text !== "_" && (name.startsWith("`") || /^_|_$/.test(name));
  return isMixfix ? text : text.replaceAll("_", "~");
}

function escaped(name: string): string {
  return name
    .replaceAll("`", "")
    .replaceAll("∖", "\\")
    .replace(/[()[\]{},]/g, "`$&");
}
