/** Where the rows of each position lie in an unfinished results file. */
export class RowPlaces {
  /** Whether the rows came in suite order, as they mostly do from one solver process. */
  isInOrder = true;
  private readonly offsets: number[] = [];
  private readonly sizes: number[] = [];
  /** A sweep that was resumed part way has its later rows somewhere else. */
  private readonly sequels = new Map<number, [offset: number, size: number][]>();

  add(position: number, offset: number, size: number): void {
    this.isInOrder &&= position >= this.offsets.length - 1;
    while (this.offsets.length <= position) this.sizes[this.offsets.push(0) - 1] = 0;
    if (this.sizes[position] > 0) this.sequels.set(position, [...(this.sequels.get(position) ?? []), [offset, size]]);
    else [this.offsets[position], this.sizes[position]] = [offset, size];
  }

  /** The pieces of the file in suite order. Neighbours, such as the rows of a batch, come as one. */
  *inOrder(): Generator<[offset: number, size: number]> {
    let [start, length] = [0, 0];
    for (const [position, first] of this.offsets.entries()) {
      for (const [offset, size] of [[first, this.sizes[position]], ...(this.sequels.get(position) ?? [])]) {
        if (offset !== start + length || length >= 2 ** 20) {
          yield [start, length];
          [start, length] = [offset, 0];
        }
        length += size;
      }
    }
    yield [start, length];
  }
}
