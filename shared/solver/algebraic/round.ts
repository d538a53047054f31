/**
 * A round is a leaf of the decision tree, where no generator holds two aliens. Its unifiers are its
 * covers: one option for each slot, and any free options, that together reach every variable.
 */
import { type Generator, PAIR, setEntry } from "../diophantine/system.js";
import type { SearchContext } from "../engine.js";
import { sort } from "../lists.js";
import type { Atom } from "../terms/bank.js";
import { SUMMAND, SumBuilder } from "../terms/sum-builder.js";
import type { Column, Placement, Unifier } from "../unifiers/unifier.js";
import type { Bindings } from "./bindings.js";
import { alienCountOf, type Part, type Surroundings } from "./parts.js";

/** Flat pairs of one of the round's variables, by ascending number, and a count of h symbols. */
export type Reach = readonly number[];

/** A generator, ready for use. */
export interface Option {
  readonly column: Column;
  /** The variables that it covers, each with its highest degree there. */
  readonly reach: Reach;
}

/** One alien in one part. */
export interface Slot {
  readonly alien: Atom;
  /** The alien's height if the variables inside it add none. */
  readonly height: number;
  /** The variables inside the alien. */
  readonly inside: Reach;
  readonly options: readonly Option[];
}

/** Plain data that needs neither bindings nor bases. */
export interface Round {
  /** What all its unifiers share. */
  readonly base: Unifier;
  /** The most h symbols above each of its variables. */
  readonly depths: readonly number[];
  readonly slots: readonly Slot[];
  /** The generators that hold no alien. Each brings a fresh variable. */
  readonly free: readonly Option[];
}

/** The most h symbols that an option puts above its atom. */
export function depthOf({ reach }: Option, depths: readonly number[]): number {
  let depth = 0;
  for (let at = 0; at < reach.length; at += PAIR) depth = Math.max(depth, depths[reach[at]] + reach[at + 1]);
  return depth;
}

/** Whether the choice for one slot can change what lies inside an alien, and so heights and cycles. */
export function isEntangled(round: Round): boolean {
  return round.slots.some((slot) => slot.inside.length > 0);
}

/**
 * Whether one cover might be an instance of another. Generators are minimal, so that takes two
 * aliens of one part which some cover makes equal.
 */
export function mayOverlap(parts: readonly Part[], round: Round): boolean {
  if (!isEntangled(round)) return false;
  const varying = new Set(round.slots.filter((slot) => slot.inside.length > 0).map((slot) => slot.alien));
  return parts.some(({ unknowns, system: { conflicts } }) =>
    conflicts.some((row, alien) => varying.has(unknowns[alien]) && row.slice(0, conflicts.length).includes(0)),
  );
}

export class RoundBuilder {
  /** The column of each unbound atom under the bindings. */
  private readonly images = new Map<Atom, number[]>();
  private readonly numbers = new Map<Atom, number>();
  private readonly depths: number[] = [];
  private readonly sum = new SumBuilder();
  private readonly context: SearchContext;
  private readonly surroundings: Surroundings;

  constructor(context: SearchContext, bindings: Bindings, surroundings: Surroundings) {
    this.context = context;
    this.surroundings = surroundings;
    const { bank, variables } = context.problem;
    variables.forEach((variable, index) => {
      const value = bindings.resolve(bank.single(variable));
      context.meter.step(bank.end(value) - bank.start(value));
      for (let at = bank.start(value), end = bank.end(value); at < end; at += SUMMAND) {
        const image = this.images.get(bank.atomAt(at));
        if (image === undefined) this.images.set(bank.atomAt(at), [index, bank.degreeAt(at), bank.multiplicityAt(at)]);
        else image.push(index, bank.degreeAt(at), bank.multiplicityAt(at));
      }
    });
  }

  build(parts: readonly Part[]): Round {
    for (const { unknowns, system } of parts) {
      for (const variable of unknowns.slice(system.conflicts.length)) {
        this.numbers.set(variable, this.depths.push(this.surroundings.nesting.depths[variable]) - 1);
      }
    }
    const slots: Slot[] = [];
    const free: Option[] = [];
    for (const part of parts) {
      const options = part.system.conflicts.map((): Option[] => []);
      for (const generator of part.basis.generators) {
        (alienCountOf(part, generator) === 0 ? free : options[generator[0]]).push(this.option(part, generator));
      }
      for (const [alien, own] of options.entries()) slots.push(this.slot(part.unknowns[alien], own));
    }
    return { base: this.base(slots), depths: this.depths, slots, free };
  }

  private option({ unknowns, system }: Part, generator: Generator): Option {
    this.sum.clear();
    const reach: number[] = [];
    for (let at = 0; at < generator.length; at += PAIR) {
      const unknown = generator[at] % unknowns.length;
      if (unknown < system.conflicts.length) continue;
      const degree = (generator[at] - unknown) / unknowns.length;
      this.sum.addAll(this.images.get(unknowns[unknown]) as Column, degree, generator[at + 1]);
      setEntry(reach, this.numbers.get(unknowns[unknown]) as number, degree);
    }
    this.context.meter.step(generator.length);
    return { column: this.sum.toArray(), reach };
  }

  private slot(alien: Atom, options: readonly Option[]): Slot {
    const { kappa, counters } = this.context;
    const height = this.surroundings.nesting.heights[alien];
    const fitting = options.filter((option) => depthOf(option, this.depths) + height <= kappa);
    counters.branches += options.length - fitting.length;
    counters.pruned += options.length - fitting.length;
    return { alien, height, inside: this.variablesInside(alien), options: fitting };
  }

  private variablesInside(alien: Atom): Reach {
    const inside: [number, number][] = [];
    for (const [atom, depth] of this.surroundings.contents[alien]) {
      const number = this.numbers.get(atom);
      if (number !== undefined) inside.push([number, depth]);
    }
    return toReach(inside);
  }

  private base(slots: readonly Slot[]): Unifier {
    const fresh: Column[] = [];
    const placed: Placement[] = [];
    for (const [atom, column] of this.images) {
      if (!this.context.problem.bank.isVariable(atom)) placed.push({ alien: atom, column });
      else if (!this.numbers.has(atom)) fresh.push(column);
    }
    const rigid =
      slots.every(({ inside }) => inside.length === 0) &&
      placed.every(({ alien }) => this.variablesInside(alien).length === 0) &&
      (slots.length === 0 || !sharesAnAlien(placed, slots, this.context.problem.variables.length));
    return { height: this.surroundings.nesting.height, fresh, placed, rigid };
  }
}

function toReach(pairs: [variable: number, symbols: number][]): Reach {
  const reach: number[] = [];
  for (const [variable, symbols] of sort(pairs, (a, b) => a[0] - b[0])) reach.push(variable, symbols);
  return reach;
}

/** Whether a problem variable can receive one alien from two sources. */
function sharesAnAlien(placed: readonly Placement[], slots: readonly Slot[], variableCount: number): boolean {
  const sources = [...placed.map((placement) => ({ alien: placement.alien, options: [placement] })), ...slots];
  const givers = new Map<number, number>();
  return sources.some(({ alien, options }, source) =>
    options.some(({ column }) => {
      for (let at = 0; at < column.length; at += SUMMAND) {
        const gift = alien * variableCount + column[at];
        if ((givers.get(gift) ?? source) !== source) return true;
        givers.set(gift, source);
      }
      return false;
    }),
  );
}
