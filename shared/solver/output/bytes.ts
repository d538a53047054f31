/** A string whose character codes are the bytes of some UTF-8 text. */
export type Encoded = string;

/** Copies move four bytes at a time, so they may touch this many past their end. */
const OVERRUN = 3;

export function encode(text: string): Encoded {
  if (/^[\0-\x7f]*$/.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** A growing run of bytes. */
export class Bytes {
  length = 0;
  array: Uint8Array;
  private view: DataView;

  constructor(capacity: number) {
    this.array = new Uint8Array(capacity + OVERRUN);
    this.view = new DataView(this.array.buffer);
  }

  /** Adds `size` bytes of any value, and returns where they start. */
  extend(size: number): number {
    const start = this.length;
    this.length += size;
    if (this.length + OVERRUN > this.array.length) {
      const array = new Uint8Array(2 * this.length + OVERRUN);
      array.set(this.array);
      this.array = array;
      this.view = new DataView(array.buffer);
    }
    return start;
  }

  overwrite(start: number, text: Encoded): void {
    const { array } = this;
    for (let i = 0; i < text.length; i++) array[start + i] = text.charCodeAt(i);
  }

  append(text: Encoded): void {
    this.overwrite(this.extend(text.length), text);
  }

  /** For runs this short, a loop over words beats `set`, which needs a new view each time. */
  appendFrom(source: Bytes, from: number, size: number): void {
    const start = this.extend(size);
    const { view } = this;
    for (let i = 0; i < size; i += 4) view.setInt32(start + i, source.view.getInt32(from + i, true), true);
  }
}
