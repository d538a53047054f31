/** Seeded random suites. One seed gives one suite on any machine. */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { problemAsText, termAsText } from "../notation/index.js";
import { ACH, type Application, heightOf, type Problem, type Term } from "../solver/index.js";

/** Chances are in percent. */
export interface Mix {
  /** The chances that a summand is h of a sum, a free symbol applied to sums, or a constant. The rest are variables. */
  readonly h: number;
  readonly free: number;
  readonly constants: number;
  /** The chance that a problem is built around a known solution. */
  readonly planted: number;
  /** The most summands on a side. */
  readonly summands: number;
  /** The most equations in a problem. */
  readonly equations: number;
  /** How deeply symbols nest. */
  readonly depth: number;
}

export const DEFAULT_MIX: Mix = { h: 20, free: 15, constants: 20, planted: 30, summands: 3, equations: 2, depth: 2 };

export interface GeneratedEntry {
  readonly id: string;
  readonly problem: string;
  readonly kappa: number;
  readonly expect?: "unifiable";
  readonly meta?: { readonly planted: Readonly<Record<string, string>> };
}

const VARIABLES = ["x", "y", "z", "w", "u"];
const CONSTANTS = ["a", "b", "c"];

/** In a planted problem, the chance that a summand is replaced by a variable. */
const HIDING = 35;
/** The chance that this variable is an earlier one that stands for the same term, if there is such a variable. */
const REUSE = 70;

export function* generate(seed: number, size: number, mix: Mix): Generator<GeneratedEntry> {
  const generator = new ProblemGenerator(seed, mix);
  for (let number = 1; number <= size; number++) yield { id: `g${seed}-${number}`, ...generator.next() };
}

class ProblemGenerator {
  private readonly random: ReturnType<typeof mersenne>;
  private readonly mix: Mix;

  constructor(seed: number, mix: Mix) {
    this.random = mersenne(seed);
    this.mix = mix;
  }

  next(): Omit<GeneratedEntry, "id"> {
    const { summands, depth, equations, planted } = this.mix;
    // Most problems with many equations fail at once, so short ones are favoured.
    const count = Math.min(this.between(1, equations), this.between(1, equations));
    const side = (least: number): Term => this.sum(this.between(Math.min(least, summands), summands), depth);
    if (!this.chance(planted)) {
      const problem = problemWith(Array.from({ length: count }, () => [side(2), side(1)]));
      return { problem: problemAsText(problem), kappa: kappaFor(problem) };
    }
    const solution = new Map<string, string>();
    const terms = Array.from({ length: count }, () => side(2));
    const problem = problemWith(terms.map((term) => [this.disguise(term, solution), this.disguise(term, solution)]));
    return {
      problem: problemAsText(problem),
      kappa: kappaFor(problemWith(terms.map((term) => [term, term]))),
      expect: "unifiable",
      meta: { planted: Object.fromEntries(solution) },
    };
  }

  /** Every side and every argument is a sum, even if it has only one summand. */
  private sum(length: number, depth: number): Application {
    const { h, free, constants } = this.mix;
    const argument = (): Term => this.sum(this.between(1, 2), depth - 1);
    const pick = (names: readonly string[]): string => names[this.between(0, names.length - 1)];
    const args = Array.from({ length }, (): Term => {
      const draw = this.between(depth === 0 ? Math.min(h + free, 99) : 0, 99);
      if (depth > 0 && draw < h) return { symbol: "h", args: [argument()] };
      if (depth > 0 && draw < h + free)
        return this.chance(65) ? { symbol: "f", args: [argument()] } : { symbol: "g", args: [argument(), argument()] };
      const isConstant = draw >= h + free && draw < h + free + constants;
      return isConstant ? { symbol: pick(CONSTANTS), args: [] } : { variable: pick(VARIABLES) };
    });
    return { symbol: "+", args };
  }

  /** Replaces some summands of each sum in the term by a variable, and binds that variable in `solution`. */
  private disguise(term: Term, solution: Map<string, string>): Term {
    if ("variable" in term) return term;
    const hidden = term.symbol === "+" ? term.args.filter(() => this.chance(HIDING)) : [];
    const args = term.args.filter((arg) => !hidden.includes(arg)).map((arg) => this.disguise(arg, solution));
    if (hidden.length === 0) return { ...term, args };
    const value = termAsText({ ...term, args: hidden }, ACH);
    const earlier = this.chance(REUSE) ? [...solution].find(([, own]) => own === value)?.[0] : undefined;
    const variable = earlier ?? `v${solution.size + 1}`;
    solution.set(variable, value);
    return { ...term, args: args.toSpliced(this.between(0, args.length), 0, { variable }) };
  }

  private between(least: number, most: number): number {
    return uniformInt(this.random, least, most);
  }

  private chance(percent: number): boolean {
    return this.between(0, 99) < percent;
  }
}

function problemWith(sides: readonly Term[][]): Problem {
  return { theory: ACH, equations: sides.map(([left, right]) => ({ left, right })) };
}

/** One above the height, or 0 if there is no h. */
function kappaFor(problem: Problem): number {
  const height = heightOf(problem);
  return height === 0 ? 0 : height + 1;
}
