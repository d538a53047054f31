import { Bytes } from "./bytes.js";

/** A pipe holds 64 KB. A write of less does not wait, so the reader works while the next chunk is made. */
const PIPE_CHUNK_BYTES = 30_000;

/** Collects lines, and hands them on in chunks of whole lines. A chunk is only lent. */
export class LineBuffer {
  readonly bytes = new Bytes(1024);
  /** Room for the writer of the moment. It lives here because a typed array costs more than a small case. */
  readonly scratch = new Bytes(1024);
  /** All the lines and bytes so far, handed on or not. */
  lineCount = 0;
  private drained = 0;
  private readonly drain: (chunk: Uint8Array) => void;
  private readonly chunkSize: number;

  constructor(drain: (chunk: Uint8Array) => void, chunkSize = PIPE_CHUNK_BYTES) {
    this.drain = drain;
    this.chunkSize = chunkSize;
  }

  get byteCount(): number {
    return this.drained + this.bytes.length;
  }

  endLine(): void {
    this.bytes.append("\n");
    this.lineCount++;
    if (this.bytes.length >= this.chunkSize) this.flush();
  }

  flush(): void {
    const { array, length } = this.bytes;
    this.bytes.length = 0;
    this.drained += length;
    if (length > 0) this.drain(array.subarray(0, length));
  }
}
