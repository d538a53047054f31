/** Consecutive lines within one gzip member of the unifiers file. `offset` and `bytes` locate the member. */
export type Span = readonly [offset: number, bytes: number, skippedLines: number, lines: number];

/** One gzip member of the output of a job. It holds whole lines. */
export interface Chunk {
  readonly bytes: number;
  readonly lines: number;
}

/** Divides the lines of a job's output among its cases, in order. `offset` is where the first chunk starts. */
export class SpanCutter {
  private chunk = 0;
  private skipped = 0;

  constructor(
    private readonly chunks: readonly Chunk[],
    private offset: number,
  ) {}

  /** The spans of the next `lineCount` lines. */
  cut(lineCount: number): Span[] {
    const spans: Span[] = [];
    for (let left = lineCount; left > 0; ) {
      const { bytes, lines } = this.chunks[this.chunk];
      const taken = Math.min(left, lines - this.skipped);
      spans.push([this.offset, bytes, this.skipped, taken]);
      left -= taken;
      this.skipped += taken;
      if (this.skipped < lines) continue;
      this.chunk++;
      this.skipped = 0;
      this.offset += bytes;
    }
    return spans;
  }
}
