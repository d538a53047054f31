/** Guesses from the first two bytes: UTF-16 begins with a byte-order mark, or with an ASCII character and so a zero byte. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return (first === 0xff && second === 0xfe) || second === 0 ? "utf-16le" : "utf-8";
}
