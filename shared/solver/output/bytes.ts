/** A string whose character codes are the bytes of some UTF-8 text. */
export type Encoded = string;

/** Copies move eight bytes at a time, so they may touch this many past their end. */
const OVERRUN = 7;

const UTF8 = new TextEncoder();

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

export function encode(text: string): Encoded {
  return isAscii(text) ? text : Array.from(UTF8.encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** A growing array of bytes. */
export class Bytes {
  length = 0;
  array: Uint8Array;
  private view: DataView;

  constructor(private capacity: number) {
    this.array = new Uint8Array(capacity + OVERRUN);
    this.view = new DataView(this.array.buffer);
  }

  /** Adds `size` bytes without setting them, and returns where they start. */
  extend(size: number): number {
    const start = this.length;
    this.length += size;
    if (this.length > this.capacity) this.grow();
    return start;
  }

  overwrite(start: number, text: Encoded): void {
    const { array } = this;
    for (let i = 0; i < text.length; i++) array[start + i] = text.charCodeAt(i);
  }

  append(text: Encoded): void {
    this.overwrite(this.extend(text.length), text);
  }

  /**
   * Copies by doubles, which the benchmark row `million` pays for. The runs are too short for `set`, which needs a new
   * view each time. Only a NaN could change on the way, and a NaN has a byte 0x7f or 0xff, which no name or term has in
   * UTF-8.
   */
  appendFrom(source: Bytes, from: number, size: number): void {
    const start = this.extend(size);
    const { view } = this;
    const sourceView = source.view;
    for (let i = 0; i < size; i += 8) view.setFloat64(start + i, sourceView.getFloat64(from + i, true), true);
  }

  /** Kept out of `extend`, which is then small enough to inline. */
  private grow(): void {
    this.capacity = 2 * this.length;
    const array = new Uint8Array(this.capacity + OVERRUN);
    array.set(this.array);
    this.array = array;
    this.view = new DataView(array.buffer);
  }
}
