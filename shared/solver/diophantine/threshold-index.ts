/** Vectors in a block: one for each bit of a word. */
export const BLOCK = 32;

/** The highest threshold that has a word. */
export const TOP_THRESHOLD = 31;

/**
 * Non-negative vectors of one width, to be compared 32 at a time. For each column and threshold, a
 * block has one word, whose bits say which of its vectors reach that threshold there. The word's place
 * in the block is `(threshold - 1) * width + column`.
 */
export class ThresholdIndex {
  size = 0;
  /** Block after block. Adding a vector may replace the array. */
  words: Int32Array;
  readonly blockLength: number;

  constructor(width: number) {
    this.blockLength = width * TOP_THRESHOLD;
    this.words = new Int32Array(this.blockLength);
  }

  add(vector: Float64Array): void {
    const start = (this.size >> 5) * this.blockLength;
    if (start === this.words.length) {
      const words = new Int32Array(2 * start);
      words.set(this.words);
      this.words = words;
    }
    const { words } = this;
    const bit = 1 << (this.size++ % BLOCK);
    for (let column = 0; column < vector.length; column++) {
      const end = (Math.min(vector[column], TOP_THRESHOLD) | 0) * vector.length;
      for (let place = column; place < end; place += vector.length) words[start + place] |= bit;
    }
  }
}

/** A bit for each vector of the block whose number is at least `first`, and less than `end`. There must be one. */
export function membersOf(block: number, first: number, end: number): number {
  return (-1 << Math.max(0, first - block * BLOCK)) & (-1 >>> Math.max(0, (block + 1) * BLOCK - end));
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
