/** Synchronous output: a slow reader slows the writer down, and nothing piles up in memory. */
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { printable } from "../../shared/cases/index.js";
import { EXIT } from "../exit.js";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;

const sleeper = new Int32Array(new SharedArrayBuffer(4));

export function writeOut(bytes: Uint8Array): void {
  // A closed pipe means that the reader has seen enough, as with `| head`.
  if (!write(STANDARD_OUTPUT, bytes)) process.exit(EXIT.ok);
}

export function print(line: string): void {
  writeOut(Buffer.from(`${line}\n`));
}

/** For a command whose exit status is its verdict, which a closed pipe must not turn into success. */
export function printIfRead(line: string): void {
  write(STANDARD_OUTPUT, Buffer.from(`${line}\n`));
}

/** One line on standard error. It may contain text from the user. */
export function warn(line: string): void {
  writeError(`${printable(line)}\n`);
}

export function writeError(text: string): void {
  write(STANDARD_ERROR, Buffer.from(text));
}

/** Whether standard error is a terminal that can redraw a line. */
export function canShowProgress(): boolean {
  return isatty(STANDARD_ERROR) && process.env.TERM !== "dumb";
}

export function terminalWidth(): number {
  return (isatty(STANDARD_OUTPUT) && process.stdout.columns) || Infinity;
}

/** Returns false if the pipe is closed. */
function write(descriptor: number, bytes: Uint8Array): boolean {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET") return false;
      if (code !== "EAGAIN") throw error;
      // Another process has made the pipe non-blocking, and it is full.
      Atomics.wait(sleeper, 0, 0, 1);
    }
  }
  return true;
}

/** Joins many small pieces into a few large writes. */
export function writeAll(pieces: Iterable<string>): void {
  let gathered = "";
  for (const piece of pieces) {
    gathered += piece;
    if (gathered.length < 2 ** 15) continue;
    writeOut(Buffer.from(gathered));
    gathered = "";
  }
  writeOut(Buffer.from(gathered));
}
