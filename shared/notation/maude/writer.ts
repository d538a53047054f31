/** A problem as a Maude module, and each unifier as a command by which Maude checks it. */

import {
  type Application,
  acOperatorOf,
  aritiesIn,
  checkLength,
  foldTerm,
  homomorphismOf,
  namesIn,
  type PrintedUnifier,
  type Problem,
  type Term,
  VARIABLE,
} from "../../solver/index.js";
import { valueParser } from "../problems.js";

/** Maude needs multiplicities written out. The methods throw `Interrupt` if that makes a term too long. */
export class MaudeWriter {
  private readonly arities: ReadonlyMap<string, number>;
  private readonly variables: readonly string[];
  private readonly parseValue: (text: string) => Term;
  private readonly acSymbol: string;
  /** Maude's token for the AC symbol, if that is infix. */
  private readonly infix: string | null;
  private readonly hom: string | null;

  constructor(private readonly problem: Problem) {
    const { name, isInfix } = acOperatorOf(problem.theory);
    this.arities = aritiesIn(problem);
    this.variables = namesIn(problem).variables;
    this.parseValue = valueParser(problem);
    this.acSymbol = name;
    this.infix = isInfix ? name.replaceAll("∖", "\\") : null;
    this.hom = homomorphismOf(problem.theory);
  }

  /** The module's own operators have a hyphen in their names, so that none can clash with a name of the problem. */
  module(): string {
    const declaration = (name: string, arity: number): string =>
      `op ${operatorName(name, arity)} : ${"S ".repeat(arity)}-> S .`;
    const { hom } = this;
    const equations = this.problem.equations.map(({ left, right }) => [this.write(left), this.write(right)]);
    const checks = equations.map((sides) => `are-equal(${sides.join(", ")})`);
    const [x, y] = ["X:S", "Y:S"];
    const variables = this.variables.map((name) => this.variable(name));
    const lines = [
      "sorts S Check .",
      `op ${this.infix === null ? operatorName(this.acSymbol, 2) : `_${this.infix}_`} : S S -> S [assoc comm] .`,
      ...(hom === null
        ? []
        : [
            declaration(hom, 1),
            `eq ${call(hom, [this.sum([x, y])])} = ${this.sum([call(hom, [x]), call(hom, [y])])} [variant] .`,
          ]),
      ...[...this.arities].flatMap(([name, arity]) => (arity === VARIABLE ? [] : declaration(name, arity))),
      "op it-holds : -> Check .",
      "op are-equal : S S -> Check .",
      `op all-of : ${"Check ".repeat(checks.length)}-> Check .`,
      `op is-unifier : ${"S ".repeat(this.variables.length)}-> Check .`,
      "eq are-equal(X:S, X:S) = it-holds .",
      `eq all-of(${checks.map(() => "it-holds").join(", ")}) = it-holds .`,
      `eq ${call("is-unifier", variables)} = all-of(${checks.join(", ")}) .`,
    ];
    const command = `unify ${equations.map((sides) => sides.join(" =? ")).join(" /\\ ")} .`;
    return ["fmod PROBLEM is", ...lines.map((line) => `  ${line}`), "endfm", `*** ${command}`].join("\n");
  }

  /** A command that reduces to `it-holds` if this is a unifier. */
  check({ unifier }: PrintedUnifier): string {
    const values = this.variables.map((name) => this.write(this.parseValue(unifier[name])));
    return `reduce ${call("is-unifier", values)} .`;
  }

  private write(term: Term): string {
    return foldTerm<string>(
      term,
      ({ variable }) => this.variable(variable),
      (application, args) => this.application(application, args),
    );
  }

  /** The fresh variable `_1` becomes `@1`, because Maude reserves the underscore. */
  private variable(name: string): string {
    return `${this.arities.has(name) ? escaped(name) : name.replace("_", "@")}:S`;
  }

  private application({ symbol, repeat = 1 }: Application, args: string[]): string {
    if (repeat === 1) return symbol === this.acSymbol ? this.sum(args) : call(symbol, args);
    if (symbol === this.hom) return `${`${operatorName(symbol, 1)}(`.repeat(repeat)}${args[0]}${")".repeat(repeat)}`;
    checkLength(repeat * args[0].length);
    return this.sum(new Array<string>(repeat).fill(args[0]));
  }

  private sum(terms: string[]): string {
    if (this.infix !== null) return `(${terms.join(` ${this.infix} `)})`;
    return `${operatorName(this.acSymbol, 2)}(${terms.join(", ")})`;
  }
}

function call(name: string, args: readonly string[]): string {
  return operatorName(name, args.length) + (args.length === 0 ? "" : `(${args.join(", ")})`);
}

/** Maude reads each underscore as the place of an argument, so underscores stay only if their number is the arity. */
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
