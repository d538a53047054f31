/** The most bytes that are joined into one piece. */
const MAX_PIECE_BYTES = 2 ** 20;

/**
 * Records where rows lie in an unfinished results file, so that they can be put in suite order at the end. The file is
 * a series of extents, and each extent holds rows that are adjacent in the suite.
 */
export class RowPlaces {
  /** Whether the rows came in suite order, as they mostly do from one solver process. */
  isInOrder = true;
  private readonly positions: number[] = [];
  /** The extents follow each other in the file, so each starts where the one before it ends. */
  private readonly ends: number[] = [];

  add(position: number, end: number): void {
    this.isInOrder &&= position >= (this.positions.at(-1) ?? 0);
    this.positions.push(position);
    this.ends.push(end);
  }

  /** The pieces of the file in suite order. The sort is stable, so the rows of one sweep stay in order of κ. */
  *inOrder(): Generator<[offset: number, size: number]> {
    const { positions, ends } = this;
    let [start, end] = [0, 0];
    for (const extent of [...positions.keys()].sort((a, b) => positions[a] - positions[b])) {
      const offset = ends[extent - 1] ?? 0;
      if (offset !== end || end - start >= MAX_PIECE_BYTES) {
        yield [start, end - start];
        start = offset;
      }
      end = ends[extent];
    }
    yield [start, end - start];
  }
}
