/**
 * Rules out sums without forming them; the method is our own, and the benchmark row `basis-24` pays for it. Nearly
 * every sum in a lift is reducible, mostly by the same few vectors. If a reducer c fits under a + b, it fits under a +
 * b' for every partner b' that is at least c - a. So the row a remembers c - a as a bound, and its later partners are
 * tested against its bounds a block at a time.
 *
 * A partner's sign in column `next` is opposite to the row's. The index holds a partner's lifted columns, its magnitude
 * at `next`, and TOP_THRESHOLD minus that magnitude. A reducer of the row's own sign fits only if the magnitude is
 * small enough, and the last entry turns that upper bound into a lower bound, which the index can test.
 */
import { ThresholdIndex, TOP_THRESHOLD } from "./threshold-index.js";
import type { VectorTable } from "./vector-table.js";

/** Lower bounds on a partner, end to end. Each has the index at which it ends, then its thresholds' word offsets. */
export type Bounds = number[];

export class PartnerFilter {
  /** Entries of bounds read since this was last reset: the measure of work done. */
  reads = 0;
  private readonly partners: ThresholdIndex;

  constructor(
    private readonly table: VectorTable,
    private readonly next: number,
  ) {
    this.partners = new ThresholdIndex(next + 2);
  }

  /** Numbers the rows in order, and returns the first number. */
  addPartners(rows: readonly number[]): number {
    for (let i = 0; i < rows.length; i++) {
      const magnitude = Math.abs(this.table.at(rows[i], this.next));
      this.partners.add(this.table, rows[i], magnitude, Math.max(0, TOP_THRESHOLD - magnitude));
    }
    return this.partners.rows.length - rows.length;
  }

  /** The `members` of the block that reach none of the bounds. The bounds before the index `first` are skipped. */
  survivors(block: number, members: number, bounds: Bounds, first: number): number {
    const { words, blockLength } = this.partners;
    const start = block * blockLength;
    let left = members;
    let at = first;
    while (at < bounds.length && left !== 0) {
      const end = bounds[at];
      let ruledOut = left;
      for (at++; at < end; at++) ruledOut &= words[start + bounds[at]];
      left ^= ruledOut;
    }
    this.reads += at - first;
    return left;
  }

  /** Adds the bound from which the reducer fits under the row plus a partner, unless it is above TOP_THRESHOLD. */
  learn(bounds: Bounds, row: number, reducer: number): void {
    const { next } = this;
    const { values, width } = this.table;
    const first = bounds.push(0) - 1;
    for (let column = 0; column < next; column++) {
      const least = values[reducer * width + column] - values[row * width + column];
      if (least > 0 && !this.require(bounds, first, column, least)) return;
    }
    const own = values[row * width + next];
    const reducerTowardsRow = own > 0 ? values[reducer * width + next] : -values[reducer * width + next];
    // The partner's magnitude at which the sum equals the reducer at `next`.
    const breakEven = Math.abs(own) - reducerTowardsRow;
    if (reducerTowardsRow < 0 && !this.require(bounds, first, next, breakEven)) return;
    if (reducerTowardsRow > 0 && !this.require(bounds, first, next + 1, Math.max(1, TOP_THRESHOLD - breakEven))) return;
    bounds[first] = bounds.length;
  }

  /** Extends the bound that begins at `first`. If `least` is too high, removes that bound and returns false. */
  private require(bounds: Bounds, first: number, column: number, least: number): boolean {
    if (least > TOP_THRESHOLD) bounds.length = first;
    else bounds.push(((least | 0) - 1) * this.partners.width + column);
    return least <= TOP_THRESHOLD;
  }
}
