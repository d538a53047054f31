/**
 * A leaf of the assumption tree, where no generator holds two aliens. Its unifiers are its covers:
 * one piece for each demand, and any free pieces, that together reach every variable.
 */

import { invariant } from "../../core/invariant.js";
import { sort } from "../../core/lists.js";
import { type GeneratorVector, PAIR, setEntry } from "../../linear/system.js";
import type { AchContext } from "../context.js";
import { type Atom, ZERO } from "../terms/bank.js";
import { SUMMAND, SumBuilder } from "../terms/sum-builder.js";
import type { Partition } from "../unifiers/candidates.js";
import type { Column, Placement, Unifier } from "../unifiers/unifier.js";
import type { Bindings } from "./bindings.js";
import { type AtomFacts, alienCountOf, type Part } from "./parts.js";
import type { Assumption } from "./path.js";

/** Flat pairs of one of the leaf's variables, by ascending number, and a count of h symbols. */
export type Reach = readonly number[];

/** A generator, ready for use. */
export interface Piece {
  readonly column: Column;
  /** The variables that it covers, each with its highest degree there. */
  readonly reach: Reach;
}

/** One alien in one part. Its value there is 1, so a cover takes exactly one of the pieces that hold it. */
export interface Demand {
  readonly alien: Atom;
  /** The alien's height if the variables inside it add none. */
  readonly height: number;
  /** The variables inside the alien. */
  readonly inside: Reach;
  readonly pieces: readonly Piece[];
}

/** Plain data that needs neither bindings nor bases. */
export interface Leaf {
  /** What all its unifiers have in common. */
  readonly base: Unifier;
  /** The most h symbols above each of its variables. */
  readonly depths: readonly number[];
  readonly demands: readonly Demand[];
  /** The generators that hold no alien. Each brings a fresh variable. */
  readonly free: readonly Piece[];
  /** Present if its covers are to be judged, since they may be instances of others. */
  readonly origin?: Origin;
}

/** Where a leaf lies in the tree. */
export interface Origin {
  readonly assumptions: readonly Assumption[];
  /** The aliens that its bindings make equal. */
  readonly partition: Partition;
  /** Whether no cover can make any others equal, since no alien has a variable of the leaf inside it. */
  readonly isFixed: boolean;
}

/** The most h symbols that a piece puts above its atom. */
export function depthOf({ reach }: Piece, depths: readonly number[]): number {
  let depth = 0;
  for (let at = 0; at < reach.length; at += PAIR) depth = Math.max(depth, depths[reach[at]] + reach[at + 1]);
  return depth;
}

/** The ways to meet the demands and choose free pieces, whether or not they cover anything. It may be rounded down. */
export function mostCovers(demands: readonly Demand[], free: readonly Piece[]): number {
  return demands.reduce(
    (ways, { pieces }) => Math.min(ways * pieces.length, 2 ** 500),
    2 ** Math.min(free.length, 500),
  );
}

/** Whether the choice for one demand can change what lies inside an alien, and so heights and cycles. */
export function isEntangled(leaf: Leaf): boolean {
  return leaf.demands.some((demand) => demand.inside.length > 0);
}

/**
 * Whether one cover might be an instance of another. Generators are minimal, so that takes two
 * aliens of one part which some cover makes equal.
 */
export function mayOverlap(parts: readonly Part[], leaf: Leaf): boolean {
  if (!isEntangled(leaf)) return false;
  const varying = new Set(leaf.demands.filter((demand) => demand.inside.length > 0).map((demand) => demand.alien));
  return parts.some(({ unknowns, system: { conflicts } }) =>
    conflicts.some((row, alien) => varying.has(unknowns[alien]) && row.slice(0, conflicts.length).includes(0)),
  );
}

export class LeafBuilder {
  /** The column of each unbound atom under the bindings. */
  private readonly images = new Map<Atom, number[]>();
  private readonly numbers = new Map<Atom, number>();
  private readonly depths: number[] = [];
  private readonly sum = new SumBuilder();
  private readonly context: AchContext;
  private readonly bindings: Bindings;
  private readonly facts: AtomFacts;

  constructor(context: AchContext, bindings: Bindings, facts: AtomFacts) {
    this.context = context;
    this.bindings = bindings;
    this.facts = facts;
    const { bank, variables } = context.problem;
    for (let index = 0; index < variables.length; index++) {
      const value = bindings.resolve(bindings.boundTo(variables[index]));
      if (value === ZERO) this.addToImage(variables[index], index, 0, 1);
      for (let at = bank.start(value), end = bank.end(value); at < end; at += SUMMAND)
        this.addToImage(bank.atomAt(at), index, bank.degreeAt(at), bank.multiplicityAt(at));
    }
  }

  build(parts: readonly Part[]): Leaf {
    for (const { unknowns, system } of parts) {
      for (const variable of unknowns.slice(system.conflicts.length)) {
        this.numbers.set(variable, this.depths.push(this.facts.nesting.depths[variable]) - 1);
      }
    }
    const demands: Demand[] = [];
    const free: Piece[] = [];
    for (const part of parts) {
      const pieces = part.system.conflicts.map((): Piece[] => []);
      for (const generator of part.basis.generators) {
        ASSERT: invariant(alienCountOf(part, generator) <= 1, "no generator of a leaf holds two aliens");
        (alienCountOf(part, generator) === 0 ? free : pieces[generator[0]]).push(this.piece(part, generator));
      }
      for (const [alien, own] of pieces.entries()) demands.push(this.demand(part.unknowns[alien], own));
    }
    return { base: this.base(demands), depths: this.depths, demands, free };
  }

  /** For after `build`. */
  origin(assumptions: readonly Assumption[]): Origin {
    const { aliens, alienIndices } = this.context.problem;
    const partition = aliens.map((alien) => alienIndices[this.bindings.representative(alien)]);
    const isFixed = this.numbers.size === 0 || aliens.every((alien) => this.variablesInside(alien).length === 0);
    return { assumptions, partition, isFixed };
  }

  private addToImage(atom: Atom, variable: number, degree: number, multiplicity: number): void {
    this.context.budget.spend(SUMMAND);
    const image = this.images.get(atom);
    if (image === undefined) this.images.set(atom, [variable, degree, multiplicity]);
    else image.push(variable, degree, multiplicity);
  }

  private piece({ unknowns, system }: Part, generator: GeneratorVector): Piece {
    this.sum.clear();
    const reach: number[] = [];
    for (let at = 0; at < generator.length; at += PAIR) {
      const unknown = generator[at] % unknowns.length;
      if (unknown < system.conflicts.length) continue;
      const degree = (generator[at] - unknown) / unknowns.length;
      this.sum.addAll(this.images.get(unknowns[unknown]) as Column, degree, generator[at + 1]);
      setEntry(reach, this.numbers.get(unknowns[unknown]) as number, degree);
    }
    ASSERT: invariant(reach.length > 0, "a piece reaches some variable");
    this.context.budget.spend(generator.length);
    return { column: this.sum.toArray(), reach };
  }

  private demand(alien: Atom, pieces: readonly Piece[]): Demand {
    const { kappa, counters } = this.context;
    const height = this.facts.nesting.heights[alien];
    const fitting = pieces.filter((piece) => depthOf(piece, this.depths) + height <= kappa);
    counters.branches += pieces.length - fitting.length;
    counters.pruned += pieces.length - fitting.length;
    return { alien, height, inside: this.variablesInside(alien), pieces: fitting };
  }

  private variablesInside(alien: Atom): Reach {
    const inside: [number, number][] = [];
    for (const [atom, depth] of this.facts.contents[alien]) {
      const number = this.numbers.get(atom);
      if (number !== undefined) inside.push([number, depth]);
    }
    return toReach(inside);
  }

  private base(demands: readonly Demand[]): Unifier {
    const fresh: Column[] = [];
    const placed: Placement[] = [];
    for (const [atom, column] of this.images) {
      if (!this.context.problem.bank.isVariable(atom)) placed.push({ alien: atom, column });
      else if (!this.numbers.has(atom)) fresh.push(column);
    }
    const rigid =
      demands.every(({ inside }) => inside.length === 0) &&
      placed.every(({ alien }) => this.variablesInside(alien).length === 0) &&
      (demands.length === 0 || !receivesAnAlienTwice(placed, demands, this.context.problem.variables.length));
    return { height: this.facts.nesting.height, fresh, placed, rigid };
  }
}

function toReach(pairs: [variable: number, symbols: number][]): Reach {
  const reach: number[] = [];
  for (const [variable, symbols] of sort(pairs, (a, b) => a[0] - b[0])) reach.push(variable, symbols);
  return reach;
}

/** Whether a problem variable can receive one alien from two sources. */
function receivesAnAlienTwice(
  placed: readonly Placement[],
  demands: readonly Demand[],
  variableCount: number,
): boolean {
  const sources = [...placed.map((placement) => ({ alien: placement.alien, pieces: [placement] })), ...demands];
  const givers = new Map<number, number>();
  return sources.some(({ alien, pieces }, source) =>
    pieces.some(({ column }) => {
      for (let at = 0; at < column.length; at += SUMMAND) {
        const gift = alien * variableCount + column[at];
        if ((givers.get(gift) ?? source) !== source) return true;
        givers.set(gift, source);
      }
      return false;
    }),
  );
}
