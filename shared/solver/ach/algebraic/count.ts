/**
 * Counts the covers of a leaf that is not entangled, without listing them.
 *
 * By inclusion and exclusion, the count is the signed sum, over each set of variables left empty, of
 * the ways to choose among the pieces that avoid the set. The variables are passed one at a time.
 * All that matters of the past is how many surviving pieces still have each tail of variables to
 * pass, so equal states merge: sums of many like variables stay polynomial.
 *
 * Invariant: a state's weight is the signed number of ways to choose among the pieces that lie wholly
 * in the variables passed, summed over the sets that lead to that state. Each variable is passed once.
 */

import type { Budget } from "../../core/budget.js";
import { invariant } from "../../core/invariant.js";
import { SequenceTable } from "../../core/sequence-table.js";
import { PAIR } from "../../linear/system.js";
import { depthOf, type Leaf, type Piece } from "./leaf.js";

/** A number of pieces for each tail. */
type Survivors = Map<number, number>;

interface State {
  readonly survivors: Survivors;
  weight: bigint;
}

/** The end of a tail is a tail too: one for the free pieces, and one for each demand. */
const FREE_END = 0;
const NO_VARIABLE = -1;

/** `kappas` ascend. The variables in `reached` need no piece. */
export function countCovers(
  leaf: Leaf,
  kappas: readonly number[],
  budget: Budget,
  reached: ReadonlySet<number> = new Set(),
): bigint[] {
  const counter = new CoverCounter(leaf, budget);
  let count: bigint | undefined;
  return kappas.map((kappa) => {
    if (kappa < leaf.base.height) return 0n;
    if (counter.admit(kappa) || count === undefined) count = counter.count(reached);
    return count;
  });
}

class CoverCounter {
  /** Pairs of a variable and the tail after it. */
  private readonly tails = new SequenceTable();
  /** The pieces not yet admitted, highest first. */
  private readonly waiting: { tail: number; height: number }[] = [];
  /** For each variable, the admitted pieces that begin with it, and the demands that end with it. */
  private readonly beginning: Survivors[];
  private readonly ending: number[][];
  private readonly hasEmptyDemand: boolean;
  private readonly budget: Budget;

  constructor({ depths, demands, free }: Leaf, budget: Budget) {
    this.budget = budget;
    this.beginning = depths.map(() => new Map());
    this.ending = depths.map(() => []);
    this.hasEmptyDemand = demands.some((demand) => demand.pieces.length === 0);
    this.tails.intern([NO_VARIABLE, FREE_END]);
    for (const piece of free) this.file(piece, FREE_END, depthOf(piece, depths));
    demands.forEach(({ pieces, height }, demand) => {
      const end = this.tails.intern([NO_VARIABLE, demand + 1]);
      for (const piece of pieces) this.file(piece, end, depthOf(piece, depths) + height);
      this.ending[pieces.reduce((last, { reach }) => Math.max(last, reach[reach.length - PAIR]), 0)].push(end);
    });
    this.waiting.sort((a, b) => b.height - a.height);
  }

  /** Admits the pieces of height up to κ, and tells whether any were new. */
  admit(kappa: number): boolean {
    const before = this.waiting.length;
    for (let next = this.waiting.at(-1); next !== undefined && next.height <= kappa; next = this.waiting.at(-1)) {
      add(this.beginning[this.headOf(next.tail)], next.tail, 1);
      this.waiting.pop();
    }
    return this.waiting.length < before;
  }

  count(reached: ReadonlySet<number>): bigint {
    if (this.hasEmptyDemand) return 0n;
    let states: State[] = [{ survivors: new Map(), weight: 1n }];
    for (let variable = 0; variable < this.beginning.length; variable++) {
      const merged = new Map<string, State>();
      for (const state of states) {
        this.budget.spend(8 * (1 + state.survivors.size + this.beginning[variable].size));
        for (const allowed of reached.has(variable) ? [true] : [true, false]) {
          const next = this.pass(state, variable, allowed);
          const key = [...next.survivors].sort((a, b) => a[0] - b[0]).join();
          const equal = merged.get(key);
          if (equal === undefined) merged.set(key, next);
          else equal.weight += next.weight;
        }
      }
      states = [...merged.values()].filter((state) => state.weight !== 0n);
    }
    ASSERT: invariant(
      states.every(({ survivors }) => survivors.size === 0),
      "every piece has been counted",
    );
    return states.reduce((sum, state) => sum + state.weight, 0n);
  }

  private pass(state: State, variable: number, allowed: boolean): State {
    const survivors: Survivors = new Map();
    for (const source of [state.survivors, this.beginning[variable]]) {
      for (const [tail, pieces] of source) {
        if (this.headOf(tail) !== variable) add(survivors, tail, pieces);
        else if (allowed) add(survivors, this.tails.values[this.tails.start(tail) + 1], pieces);
      }
    }
    let weight = (allowed ? state.weight : -state.weight) << BigInt(take(survivors, FREE_END));
    for (const end of this.ending[variable]) weight *= BigInt(take(survivors, end));
    return { survivors, weight };
  }

  private file({ reach }: Piece, end: number, height: number): void {
    let tail = end;
    for (let at = reach.length - PAIR; at >= 0; at -= PAIR) tail = this.tails.intern([reach[at], tail]);
    this.waiting.push({ tail, height });
  }

  private headOf(tail: number): number {
    return this.tails.values[this.tails.start(tail)];
  }
}

function add(survivors: Survivors, tail: number, pieces: number): void {
  survivors.set(tail, (survivors.get(tail) ?? 0) + pieces);
}

function take(survivors: Survivors, tail: number): number {
  const pieces = survivors.get(tail) ?? 0;
  survivors.delete(tail);
  return pieces;
}
