/** Vectors in a block: one for each bit of a word. */
export const BLOCK = 32;

/** The highest threshold that has a word. Entries above it are compared one by one. */
export const TOP_THRESHOLD = 15;

/** A lower bound on a vector, as the places of its thresholds in a block. */
export type Bound = readonly number[];

/** Null if an entry is too high for that. Entries of 0 or less demand nothing. */
export function boundOf(least: readonly number[]): Bound | null {
  const bound: number[] = [];
  for (let at = 0; at < least.length; at++) {
    if (least[at] > TOP_THRESHOLD) return null;
    if (least[at] > 0) bound.push((least[at] - 1) * least.length + at);
  }
  return bound;
}

/**
 * Non-negative vectors of one length, compared 32 at a time. For each coordinate and threshold, a
 * block has one word, whose bits say which of its vectors reach that threshold there.
 */
export class ThresholdIndex {
  readonly vectors: (readonly number[])[] = [];
  /** Words read since this was last reset: the measure of work done. */
  reads = 0;
  private readonly blocks: Int32Array[] = [];
  private readonly ceiling: number[] = [];

  add(vector: readonly number[]): void {
    const { length } = vector;
    const member = (this.vectors.push(vector) - 1) % BLOCK;
    if (member === 0) this.blocks.push(new Int32Array(length * TOP_THRESHOLD));
    const words = this.blocks[this.blocks.length - 1];
    for (let at = 0; at < length; at++) {
      const end = Math.min(vector[at], TOP_THRESHOLD) * length;
      for (let place = at; place < end; place += length) words[place] |= 1 << member;
    }
  }

  /** A bit for each vector of the block. */
  membersOf(block: number): number {
    return (-1 >>> Math.max(0, (block + 1) * BLOCK - this.vectors.length)) | 0;
  }

  /** Those of the block's `members` that reach none of the bounds from `first` on. */
  escaping(block: number, members: number, bounds: readonly Bound[], first: number): number {
    const words = this.blocks[block];
    let left = members;
    let next = first;
    for (; next < bounds.length && left !== 0; next++) {
      const bound = bounds[next];
      let caught = left;
      for (let i = 0; i < bound.length && caught !== 0; i++) caught &= words[bound[i]];
      left ^= caught;
    }
    this.reads += next - first;
    return left;
  }

  /** The earliest vector that is nowhere above the given one. */
  firstUnder(top: readonly number[]): readonly number[] | null {
    const { ceiling, blocks } = this;
    let size = 0;
    // Zeros rule out the most, so they are tested first.
    for (let at = 0; at < top.length; at++) if (top[at] === 0) ceiling[size++] = at;
    for (let at = 0; at < top.length; at++) {
      if (top[at] > 0 && top[at] < TOP_THRESHOLD) ceiling[size++] = top[at] * top.length + at;
    }
    for (let block = 0; block < blocks.length; block++) {
      const words = blocks[block];
      let under = this.membersOf(block);
      for (let i = 0; i < size && under !== 0; i++) under &= ~words[ceiling[i]];
      this.reads++;
      for (; under !== 0; under &= under - 1) {
        const vector = this.vectors[block * BLOCK + lowestBit(under)];
        if (size === top.length || vector.every((value, at) => value <= top[at])) return vector;
      }
    }
    return null;
  }
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
