import type { VectorTable } from "./vector-table.js";

const END = -1;
const MULTIPLIER = 0x2c1b3c6d;

/**
 * Tells whether the sum of two rows of a table is a row already. The hash is linear modulo 2³², so that
 * of a sum needs no pass over its entries. Equal hashes are only a hint: the entries decide.
 */
export class KnownSums {
  /** By row. */
  private readonly hashes: number[] = [];
  private readonly earlierAlike: number[] = [];
  /** By hash, the last sum noted since `forget`. */
  private readonly latest = new Map<number, number>();
  private readonly table: VectorTable;

  /** Every row that the table gains from now on must be noted. Rows that are 0 at `next` may be in no sum. */
  constructor(table: VectorTable, next: number) {
    this.table = table;
    for (let row = 0; row < table.size; row++) {
      this.hashes.push(table.at(row, next) === 0 ? 0 : hashOf(table, row));
      this.earlierAlike.push(END);
    }
  }

  has(a: number, b: number): boolean {
    let row = this.latest.get((this.hashes[a] + this.hashes[b]) | 0) ?? END;
    while (row !== END && !this.table.isSum(row, a, b)) row = this.earlierAlike[row];
    return row !== END;
  }

  /** The table's last row is the sum of these. */
  note(a: number, b: number): void {
    const hash = (this.hashes[a] + this.hashes[b]) | 0;
    this.earlierAlike.push(this.latest.get(hash) ?? END);
    this.latest.set(hash, this.hashes.push(hash) - 1);
  }

  forget(): void {
    this.latest.clear();
  }
}

function hashOf({ values, width }: VectorTable, row: number): number {
  let hash = 0;
  for (let at = row * width; at < (row + 1) * width; at++) hash = Math.imul(hash + (values[at] | 0), MULTIPLIER);
  return hash;
}
