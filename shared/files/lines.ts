/** Streams text files, in UTF-8 or UTF-16, with any kind of line end. */
import { closeSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { TextDecoder } from "node:util";
import { encodingOf } from "./encoding.js";
import { faultOf, InputError, type Place, placeIn } from "./input-error.js";

/** Bad bytes are an error if it is strict. */
type Mode = "strict" | "lenient";

const CHUNK_BYTES = 2 ** 18;
const LINE_END = 0x0a;

export function* readLines(file: string, mode: Mode = "strict", maxLength = Infinity): Generator<string> {
  let unfinished = "";
  let line = 1;
  for (const text of readChunks(file, mode)) {
    const lines = text.split("\n");
    lines[0] = unfinished + lines[0];
    if (lines[0].length > maxLength) {
      const hint = "put each entry on a line of its own";
      throw new InputError([{ file, line, message: `a line may have at most ${maxLength} characters`, hint }]);
    }
    unfinished = lines.pop() as string;
    line += lines.length;
    yield* lines;
  }
  if (unfinished !== "") yield unfinished;
}

/** Every line end becomes LF. */
export function* readChunks(file: string, mode: Mode = "strict"): Generator<string> {
  const descriptor = openSync(file, "r");
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let size = readSync(descriptor, chunk);
    const decoder = new TextDecoder(encodingOf(chunk.subarray(0, size)), { fatal: mode === "strict" });
    let afterReturn = false;
    for (; ; size = readSync(descriptor, chunk)) {
      let text: string;
      try {
        text = decoder.decode(chunk.subarray(0, size), { stream: size > 0 });
      } catch (error) {
        throw new InputError([{ ...faultOf(error, file), ...placeOfBadBytes(file) }]);
      }
      // A CRLF may straddle two chunks.
      yield text.slice(afterReturn && text.startsWith("\n") ? 1 : 0).replace(/\r\n?/g, "\n");
      if (size === 0) return;
      afterReturn = text.endsWith("\r");
    }
  } finally {
    closeSync(descriptor);
  }
}

/** A lenient reading puts the replacement character for them. */
function placeOfBadBytes(file: string): Place {
  let line = 1;
  let unfinished = "";
  for (const chunk of readChunks(file, "lenient")) {
    const text = unfinished + chunk;
    if (text.includes("\ufffd")) return placeIn(file, text, text.indexOf("\ufffd"), line);
    const lines = text.split("\n");
    unfinished = lines.pop() as string;
    line += lines.length;
  }
  return { file };
}

/** The line ends of a file in UTF-8. */
export function countLines(file: string): number {
  const descriptor = openSync(file, "r");
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let lines = 0;
  try {
    for (let size = readSync(descriptor, chunk); size > 0; size = readSync(descriptor, chunk)) {
      for (let at = chunk.indexOf(LINE_END); at >= 0 && at < size; at = chunk.indexOf(LINE_END, at + 1)) lines++;
    }
    return lines;
  } finally {
    closeSync(descriptor);
  }
}

/** A whole file. Throws `InputError`, with the hint if it is longer than that. */
export function readText(file: string, maxLength: number, hint?: string): string {
  let text = "";
  try {
    for (const chunk of readChunks(file)) {
      text += chunk;
      if (text.length > maxLength)
        throw new InputError([{ file, message: `a file of this kind may have at most ${maxLength} characters`, hint }]);
    }
  } catch (error) {
    throw new InputError([faultOf(error, file)]);
  }
  return text;
}

/** Undefined if the path leads nowhere, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
