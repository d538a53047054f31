import { invariant } from "../../core/invariant.js";
import type { AchContext } from "../context.js";
import { isWellFormed } from "../unifiers/columns.js";
import type { UnifierSink } from "../unifiers/unifier.js";
import { Cover } from "./cover.js";
import type { Leaf } from "./leaf.js";

/** The covers that begin with `prefix` and go on with a pick from `from` up to, not including, `to`. */
export interface CoverRange {
  readonly prefix: readonly number[];
  readonly from: number;
  readonly to: number;
}

export const ALL_COVERS: CoverRange = { prefix: [], from: -1, to: 2 ** 30 };

/**
 * Walks the covers of one leaf depth first, from any range.
 *
 * Invariant: the covers still to emit are those of the ranges from `next` to `limit` at each level,
 * and these are disjoint, so a pause loses and repeats nothing. It ends because every step raises a
 * `next`, and a cover takes no piece twice.
 */
export class CoverSearch {
  private readonly cover: Cover;
  /** At each level, the next pick to try and one past the last. */
  private readonly next: number[] = [];
  private readonly limit: number[] = [];
  private readonly context: AchContext;

  constructor(context: AchContext, leaf: Leaf) {
    this.context = context;
    this.cover = new Cover(leaf, context.kappa);
  }

  /** Returns the ranges left when the budget paused, the largest first. */
  explore(range: CoverRange, sink: UnifierSink): CoverRange[] {
    const { cover, next, limit } = this;
    const { budget, counters } = this.context;
    const top = this.enter(range);
    for (let started = false; ; started = true) {
      while (next[cover.picks.length] >= limit[cover.picks.length]) {
        if (cover.picks.length === top) return [];
        cover.pop();
      }
      if (started && budget.paused) return this.remainder(top);
      budget.spend();
      const pick = next[cover.picks.length]++;
      if (pick === cover.ownPick) {
        ASSERT: {
          invariant(isWellFormed(cover, this.context.problem.variables.length), "a cover reaches every variable");
          invariant(cover.height <= this.context.kappa, "a cover is within κ");
        }
        counters.branches++;
        sink.accept(cover);
      } else this.descend(pick);
    }
  }

  /** Two ranges of about equal size; one for a range that is a single cover; none for an empty one. */
  halve(range: CoverRange): CoverRange[] {
    const { cover, next, limit } = this;
    for (let level = this.enter(range); next[level] < limit[level]; level++) {
      const [prefix, from, to] = [[...cover.picks], next[level], limit[level]];
      if (to - from > 1) {
        // The covers with the first free piece are as many as those with all the later ones.
        const first = from === cover.ownPick ? from + 1 : from;
        const middle = cover.hasUnmetDemand ? (from + to) >> 1 : Math.min(first + 1, to - 1);
        return [
          { prefix, from, to: middle },
          { prefix, from: middle, to },
        ];
      }
      if (from === cover.ownPick) return [{ prefix, from, to }];
      if (!this.descend(from)) break;
    }
    return [];
  }

  private enter({ prefix, from, to }: CoverRange): number {
    const { cover } = this;
    while (cover.picks.length > 0) cover.pop();
    for (const pick of prefix) cover.push(pick);
    this.context.budget.spend(prefix.length);
    this.next[prefix.length] = Math.max(from, cover.firstPick());
    this.limit[prefix.length] = Math.min(to, cover.pickLimit());
    return prefix.length;
  }

  private descend(pick: number): boolean {
    const { cover } = this;
    const { counters } = this.context;
    const meetsDemand = cover.hasUnmetDemand;
    const result = cover.push(pick);
    if (result !== "open") {
      if (result !== "skipped") counters.branches++;
      if (result === "pruned") counters.pruned++;
      cover.pop();
      return false;
    }
    if (meetsDemand && !cover.hasUnmetDemand) {
      counters.branches += cover.overgrown;
      counters.pruned += cover.overgrown;
    }
    this.next[cover.picks.length] = cover.firstPick();
    this.limit[cover.picks.length] = cover.pickLimit();
    return true;
  }

  private remainder(top: number): CoverRange[] {
    const { cover, next, limit } = this;
    const ranges: CoverRange[] = [];
    for (let level = top; level <= cover.picks.length; level++) {
      if (next[level] >= limit[level]) continue;
      ranges.push({ prefix: cover.picks.slice(0, level), from: next[level], to: limit[level] });
    }
    return ranges;
  }
}
