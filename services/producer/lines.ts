import { closeSync, openSync, readSync } from "node:fs";

const CHUNK_BYTES = 2 ** 18;

/** Streams the lines of a text file, in UTF-8 or UTF-16, with any kind of line end. Bad bytes are an error if it is strict. */
export function* readLines(file: string, mode: "strict" | "lenient" = "strict"): Generator<string> {
  const descriptor = openSync(file, "r");
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let size = readSync(descriptor, chunk);
    const decoder = new TextDecoder(encodingOf(chunk.subarray(0, size)), { fatal: mode === "strict" });
    let unfinished = "";
    let afterReturn = false;
    for (; size > 0; size = readSync(descriptor, chunk)) {
      const text = decoder.decode(chunk.subarray(0, size), { stream: true });
      // A CRLF may straddle two chunks.
      const lines = text.slice(afterReturn && text.startsWith("\n") ? 1 : 0).split(/\r\n?|\n/);
      afterReturn = text.endsWith("\r");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() as string;
      yield* lines;
    }
    unfinished += decoder.decode();
    if (unfinished !== "") yield unfinished;
  } finally {
    closeSync(descriptor);
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return (first === 0xff && second === 0xfe) || second === 0 ? "utf-16le" : "utf-8";
}
