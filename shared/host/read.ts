import { readFileSync } from "node:fs";

/** The text of a small file. Null if it is absent or cannot be read. */
export function readIfPossible(path: string | URL, encoding: BufferEncoding = "utf8"): string | null {
  try {
    return readFileSync(path, encoding);
  } catch {
    return null;
  }
}
