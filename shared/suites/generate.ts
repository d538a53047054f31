/** Seeded random suites. One seed gives one suite on any machine. */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";

/** Chances are in percent. */
export interface Mix {
  /** That a summand is h of a sum, a free symbol applied to sums, or a constant. The rest are variables. */
  readonly h: number;
  readonly free: number;
  readonly constants: number;
  /** That a problem is made around a known solution. */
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

/** A summand: a bare name has no arguments, and each argument is a sum. */
interface Summand {
  readonly name: string;
  readonly args: readonly (readonly Summand[])[];
}

const VARIABLES = ["x", "y", "z", "w", "u"];
const CONSTANTS = ["a", "b", "c"];

/** In a planted problem, the chance that a variable hides a summand, and that it is one that hid the same before. */
const HIDING = 35;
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

  /** κ is one above the height of the problem, or that of the planted solution, if there is any h. */
  next(): Omit<GeneratedEntry, "id"> {
    const { summands, depth, equations, planted } = this.mix;
    // Most problems with many equations fail at once, so short ones are favoured.
    const count = Math.min(this.between(1, equations), this.between(1, equations));
    const side = (least: number): Summand[] => this.sum(this.between(Math.min(least, summands), summands), depth);
    if (!this.chance(planted)) {
      const sides = Array.from({ length: count }, () => [side(2), side(1)]);
      return { problem: show(sides), kappa: kappaFor(sides.flat(2)) };
    }
    const solution = new Map<string, string>();
    const terms = Array.from({ length: count }, () => side(2));
    const problem = show(terms.map((term) => [this.disguise(term, solution), this.disguise(term, solution)]));
    return {
      problem,
      kappa: kappaFor(terms.flat()),
      expect: "unifiable",
      meta: { planted: Object.fromEntries(solution) },
    };
  }

  private sum(length: number, depth: number): Summand[] {
    const { h, free, constants } = this.mix;
    const argument = (): Summand[] => this.sum(this.between(1, 2), depth - 1);
    return Array.from({ length }, () => {
      const draw = this.between(depth === 0 ? Math.min(h + free, 99) : 0, 99);
      if (depth > 0 && draw < h) return { name: "h", args: [argument()] };
      if (depth > 0 && draw < h + free)
        return this.chance(65) ? { name: "f", args: [argument()] } : { name: "g", args: [argument(), argument()] };
      const names = draw >= h + free && draw < h + free + constants ? CONSTANTS : VARIABLES;
      return { name: names[this.between(0, names.length - 1)], args: [] };
    });
  }

  /** The same sum, with some of its parts replaced by variables that `solution` binds to them. */
  private disguise(sum: readonly Summand[], solution: Map<string, string>): Summand[] {
    const hidden = sum.filter(() => this.chance(HIDING));
    const kept = sum.filter((summand) => !hidden.includes(summand));
    const disguised = kept.map(({ name, args }) => ({ name, args: args.map((arg) => this.disguise(arg, solution)) }));
    if (hidden.length === 0) return disguised;
    const value = showSum(hidden);
    const earlier = this.chance(REUSE) ? [...solution].find(([, own]) => own === value)?.[0] : undefined;
    const name = earlier ?? `v${solution.size + 1}`;
    solution.set(name, value);
    return disguised.toSpliced(this.between(0, disguised.length), 0, { name, args: [] });
  }

  private between(least: number, most: number): number {
    return uniformInt(this.random, least, most);
  }

  private chance(percent: number): boolean {
    return this.between(0, 99) < percent;
  }
}

function show(equations: readonly (readonly Summand[])[][]): string {
  return equations.map((sides) => sides.map(showSum).join(" =? ")).join(", ");
}

function showSum(sum: readonly Summand[]): string {
  return sum
    .map(({ name, args }) => (args.length === 0 ? name : `${name}(${args.map(showSum).join(", ")})`))
    .join(" + ");
}

function kappaFor(summands: readonly Summand[]): number {
  const height = heightOf(summands);
  return height === 0 ? 0 : height + 1;
}

function heightOf(summands: readonly Summand[]): number {
  return summands.reduce((most, { name, args }) => Math.max(most, (name === "h" ? 1 : 0) + heightOf(args.flat())), 0);
}
