import { locate } from "./locate.js";

export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** Two lines: the text around the place, and a caret under it. */
  readonly excerpt?: readonly string[];
}

export interface Fault extends Place {
  readonly message: string;
  readonly hint?: string;
}

/** A file or folder that the user named cannot be used. Nothing has run, and nothing was overwritten. */
export class InputError extends Error {
  constructor(readonly faults: readonly Fault[]) {
    super(faults.map((fault) => `${placeAsText(fault)}: ${fault.message}`).join("\n"));
    this.name = "InputError";
  }
}

/** The place of an offset in a text that begins on `firstLine` of a file. */
export function placeIn(file: string, text: string, offset: number, firstLine = 1): Place {
  const { line, column, excerpt } = locate(text, offset);
  return { file, line: firstLine + line - 1, column, excerpt };
}

export function placeAsText({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "a part of this path is not a folder",
  EEXIST: "this is a file, not a folder",
  EACCES: "permission is denied",
  ERR_ENCODING_INVALID_ENCODED_DATA: "it is not UTF-8 or UTF-16 text; save it as UTF-8",
};

/** Puts an error of the file system into words. Any other error is a bug, and is rethrown. */
export function faultOf(error: unknown, file: string): Fault {
  if (error instanceof InputError) return error.faults[0];
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  return { file, message: REASONS[code] ?? message };
}
