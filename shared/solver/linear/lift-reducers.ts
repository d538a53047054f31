import { BLOCK, lowestBit, membersOf, ThresholdIndex, TOP_THRESHOLD } from "./threshold-index.js";
import type { VectorTable } from "./vector-table.js";

export const NO_ROW = -1;

/** Sums that follow each other are alike, so among more reducers than this, as many recent finds are tried first. */
const RECENT = 512;

/** Words tested at once. A test that ends at an unforeseeable word costs more than reading a few too many. */
const STRIDE = 4;

/** Rows, and the index of their profiles. */
interface Shelf {
  readonly rows: number[];
  readonly index: ThresholdIndex;
}

/**
 * Rows of a table, which answer: does one of them fit under the sum of two rows? They are compared by
 * profile: the lifted columns, which are those before `next`, then the positive and negative part at `next`.
 */
export class LiftReducers {
  /** Blocks read since this was last reset: the measure of work done. */
  reads = 0;
  private readonly all: Shelf;
  private readonly recent: Shelf;
  /** The places of the thresholds that a reducer must not reach, padded with repeats to a whole stride. */
  private readonly ceiling: Int32Array;
  private readonly table: VectorTable;
  private readonly next: number;

  constructor(table: VectorTable, next: number) {
    this.table = table;
    this.next = next;
    this.ceiling = new Int32Array(next + 2 + STRIDE);
    this.all = { rows: [], index: new ThresholdIndex(next + 2) };
    this.recent = { rows: [], index: new ThresholdIndex(next + 2) };
  }

  add(row: number): void {
    this.shelve(row, this.all);
  }

  /** One that fits, early ones for choice, or `NO_ROW`. */
  underSum(a: number, b: number): number {
    const { all, recent } = this;
    const size = this.setCeiling(a, b);
    const again = this.firstUnder(recent, size, a, b);
    if (again !== NO_ROW) return again;
    const row = this.firstUnder(all, size, a, b);
    if (row === NO_ROW || all.rows.length <= RECENT) return row;
    if (recent.rows.length === RECENT) {
      recent.rows.length = 0;
      recent.index.clear();
    }
    this.shelve(row, recent);
    return row;
  }

  private shelve(row: number, { rows, index }: Shelf): void {
    const value = this.table.at(row, this.next);
    index.add(this.table, row, Math.max(0, value), Math.max(0, -value));
    rows.push(row);
  }

  /** Returns how many entries of the sum's profile have a threshold just above them. */
  private setCeiling(a: number, b: number): number {
    const { next, ceiling } = this;
    const { values, width } = this.table;
    const minus = -values[a * width + next] - values[b * width + next];
    let size = 0;
    // The columns lifted last rule out the most, so they are tested first.
    for (let column = next + 1; column >= 0; column--) {
      const value = column > next ? minus : values[a * width + column] + values[b * width + column];
      if (value < TOP_THRESHOLD) ceiling[size++] = (Math.max(0, value) | 0) * (next + 2) + column;
    }
    for (let i = size; i < size + STRIDE; i++) ceiling[i] = ceiling[0];
    return size;
  }

  private firstUnder({ rows, index: { words, blockLength } }: Shelf, size: number, a: number, b: number): number {
    const { ceiling } = this;
    for (let block = 0; block * BLOCK < rows.length; block++) {
      const start = block * blockLength;
      let under = membersOf(block, 0, rows.length);
      for (let i = 0; i < size && under !== 0; i += STRIDE) {
        under &= ~(words[start + ceiling[i]] | words[start + ceiling[i + 1]]);
        under &= ~(words[start + ceiling[i + 2]] | words[start + ceiling[i + 3]]);
      }
      this.reads++;
      while (under !== 0) {
        const member = lowestBit(under);
        const row = rows[block * BLOCK + member];
        // The index cannot tell at an entry that is too high for a threshold.
        if (size === this.next + 2 || this.fitsUnderSum(row, a, b)) return row;
        under ^= 1 << member;
      }
    }
    return NO_ROW;
  }

  private fitsUnderSum(row: number, a: number, b: number): boolean {
    const { table, next } = this;
    this.reads++;
    for (let column = 0; column <= next; column++) {
      const own = table.at(row, column);
      const sum = table.at(a, column) + table.at(b, column);
      if (own > 0 ? own > sum : own < 0 && own < sum) return false;
    }
    return true;
  }
}
