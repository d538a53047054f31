import { closeSync, openSync, readSync } from "node:fs";
import { encodingOf } from "../../shared/solver/index.js";
import { InputError } from "./input-error.js";

const CHUNK_BYTES = 2 ** 18;

/** Streams the lines of a text file, in UTF-8 or UTF-16, with any kind of line end. Bad bytes are an error if it is strict. */
export function* readLines(
  file: string,
  mode: "strict" | "lenient" = "strict",
  maxLength = Infinity,
): Generator<string> {
  const descriptor = openSync(file, "r");
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let size = readSync(descriptor, chunk);
    const decoder = new TextDecoder(encodingOf(chunk.subarray(0, size)), { fatal: mode === "strict" });
    let unfinished = "";
    let afterReturn = false;
    for (let line = 1; size > 0; size = readSync(descriptor, chunk)) {
      const text = decoder.decode(chunk.subarray(0, size), { stream: true });
      // A CRLF may straddle two chunks.
      const lines = text.slice(afterReturn && text.startsWith("\n") ? 1 : 0).split(/\r\n?|\n/);
      afterReturn = text.endsWith("\r");
      lines[0] = unfinished + lines[0];
      if (lines[0].length > maxLength) {
        const hint = "put each entry on a line of its own";
        throw new InputError([{ file, line, message: `a line may have at most ${maxLength} characters`, hint }]);
      }
      unfinished = lines.pop() as string;
      line += lines.length;
      yield* lines;
    }
    unfinished += decoder.decode();
    if (unfinished !== "") yield unfinished;
  } finally {
    closeSync(descriptor);
  }
}
