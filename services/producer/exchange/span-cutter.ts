import type { Delivery } from "../../../shared/protocol/index.js";
import type { Span } from "../../../shared/runs/index.js";

/** Walks along the output of a delivery, once that lies in the unifiers file. */
export class SpanCutter {
  private chunk = 0;
  private skipped = 0;
  private offset: number;
  private readonly chunks: Delivery["chunks"];

  constructor(chunks: Delivery["chunks"], offset: number) {
    this.chunks = chunks;
    this.offset = offset;
  }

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
