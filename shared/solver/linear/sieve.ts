/**
 * Rules out sums without forming them; the method is our own. Nearly every sum in a lift is reducible,
 * mostly by the same few vectors. If c fits under a + b, it fits under a + b' for every b' above c - a.
 * So a row keeps those bounds, and its later partners are sieved with them a block at a time.
 *
 * A partner's sign at `next` is opposite to the row's. Its profile is the lifted columns, its magnitude
 * at `next`, and how far that falls short of TOP_THRESHOLD. A reducer of the row's own sign fits only if
 * the magnitude is small enough, and the shortfall turns that upper limit into a lower one.
 */
import { ThresholdIndex, TOP_THRESHOLD } from "./threshold-index.js";
import type { VectorTable } from "./vector-table.js";

/** Lower bounds on a partner, one after another: where each ends, and then the places of its thresholds. */
export type Bounds = number[];

export class Sieve {
  /** Entries of bounds passed since this was last reset: the measure of work done. */
  reads = 0;
  private readonly partners: ThresholdIndex;
  private readonly table: VectorTable;
  private readonly next: number;

  constructor(table: VectorTable, next: number) {
    this.table = table;
    this.next = next;
    this.partners = new ThresholdIndex(next + 2);
  }

  /** Numbers the rows in order, and returns the first number. */
  addPartners(rows: readonly number[]): number {
    for (let i = 0; i < rows.length; i++) {
      const magnitude = Math.abs(this.table.at(rows[i], this.next));
      this.partners.add(this.table, rows[i], magnitude, Math.max(0, TOP_THRESHOLD - magnitude));
    }
    return this.partners.size - rows.length;
  }

  /** Those of the block's `members` that reach none of the bounds from the entry `first` on. */
  escaping(block: number, members: number, bounds: Bounds, first: number): number {
    const { words, blockLength } = this.partners;
    const start = block * blockLength;
    let left = members;
    let at = first;
    while (at < bounds.length && left !== 0) {
      const end = bounds[at];
      let caught = left;
      for (at++; at < end; at++) caught &= words[start + bounds[at]];
      left ^= caught;
    }
    this.reads += at - first;
    return left;
  }

  /** Adds what a partner must reach for the reducer to fit under its sum with the row, if that has thresholds. */
  learn(bounds: Bounds, row: number, reducer: number): void {
    const { next } = this;
    const { values, width } = this.table;
    const first = bounds.push(0) - 1;
    for (let column = 0; column < next; column++) {
      const least = values[reducer * width + column] - values[row * width + column];
      if (least > 0 && !this.require(bounds, first, column, least)) return;
    }
    const own = values[row * width + next];
    const along = own > 0 ? values[reducer * width + next] : -values[reducer * width + next];
    // The magnitude at which the sum equals the reducer at `next`.
    const even = Math.abs(own) - along;
    if (along < 0 && !this.require(bounds, first, next, even)) return;
    if (along > 0 && !this.require(bounds, first, next + 1, Math.max(1, TOP_THRESHOLD - even))) return;
    bounds[first] = bounds.length;
  }

  /** Extends the bound that begins at `first`, or withdraws it if no threshold is that high. */
  private require(bounds: Bounds, first: number, column: number, least: number): boolean {
    if (least > TOP_THRESHOLD) bounds.length = first;
    else bounds.push(((least | 0) - 1) * this.partners.width + column);
    return least <= TOP_THRESHOLD;
  }
}
