import { BLOCK, lowestBit, membersOf, ThresholdIndex, TOP_THRESHOLD } from "./threshold-index.js";
import type { VectorTable } from "./vector-table.js";

export const NO_ROW = -1;

/** Successive sums are alike, so among more reducers than this, up to this many recently used ones are tried first. */
const RECENT = 512;

/** Words tested at once. Reading a few too many costs less than a branch that the processor cannot predict. */
const STRIDE = 4;

/**
 * The reducers of a lift. They answer one query: does a reducer fit under the sum of two rows? The index holds a row's
 * lifted columns, which are those before `next`, and then the positive and the negative part of its entry at `next`.
 */
export class LiftReducers {
  /** Blocks read since this was last reset: the measure of work done. */
  reads = 0;
  private readonly all: ThresholdIndex;
  private readonly recent: ThresholdIndex;
  /** The word offsets of the thresholds that a reducer must not reach, padded with repeats to a whole stride. */
  private readonly forbidden: Int32Array;

  constructor(
    private readonly table: VectorTable,
    private readonly next: number,
  ) {
    this.forbidden = new Int32Array(next + 2 + STRIDE);
    this.all = new ThresholdIndex(next + 2);
    this.recent = new ThresholdIndex(next + 2);
  }

  add(row: number, index: ThresholdIndex = this.all): void {
    const value = this.table.at(row, this.next);
    index.add(this.table, row, Math.max(0, value), Math.max(0, -value));
  }

  /** A reducer that fits under the sum, preferably one that was added early, or `NO_ROW`. */
  underSum(a: number, b: number): number {
    const { all, recent } = this;
    const size = this.forbidAboveSum(a, b);
    const again = this.firstUnder(recent, size, a, b);
    if (again !== NO_ROW) return again;
    const row = this.firstUnder(all, size, a, b);
    if (row === NO_ROW || all.rows.length <= RECENT) return row;
    if (recent.rows.length === RECENT) recent.clear();
    this.add(row, recent);
    return row;
  }

  /**
   * Forbids the threshold just above each entry of the sum, where the index has one. Returns how many are forbidden.
   */
  private forbidAboveSum(a: number, b: number): number {
    const { next, forbidden } = this;
    const { values, width } = this.table;
    const minus = -values[a * width + next] - values[b * width + next];
    let size = 0;
    // The columns lifted last rule out the most, so they are tested first.
    for (let column = next + 1; column >= 0; column--) {
      const value = column > next ? minus : values[a * width + column] + values[b * width + column];
      if (value < TOP_THRESHOLD) forbidden[size++] = (Math.max(0, value) | 0) * (next + 2) + column;
    }
    for (let i = size; i < size + STRIDE; i++) forbidden[i] = forbidden[0];
    return size;
  }

  private firstUnder({ rows, words, blockLength }: ThresholdIndex, size: number, a: number, b: number): number {
    const { forbidden } = this;
    for (let block = 0; block * BLOCK < rows.length; block++) {
      const start = block * blockLength;
      let under = membersOf(block, 0, rows.length);
      for (let i = 0; i < size && under !== 0; i += STRIDE) {
        under &= ~(words[start + forbidden[i]] | words[start + forbidden[i + 1]]);
        under &= ~(words[start + forbidden[i + 2]] | words[start + forbidden[i + 3]]);
      }
      this.reads++;
      while (under !== 0) {
        const member = lowestBit(under);
        const row = rows[block * BLOCK + member];
        // If an entry of the sum was too high for a threshold, the index has not tested it.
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
