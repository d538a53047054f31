/** From what a user names to files: folders, globs, pipes, standard input, and entries in memory. */

import {
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { extname, isAbsolute, join, relative, resolve } from "node:path";
import { faultOf, InputError, readChunks, statOf } from "../files/index.js";
import { hasModule } from "../notation/index.js";
import { formatOf } from "./formats.js";
import { findSuite } from "./ready.js";
import { findHeader } from "./spreadsheet.js";

export interface Source {
  /** As the user wrote it. Ids are made from this, so they stay the same wherever a run is resumed from. */
  readonly name: string;
  readonly path: string;
  /** Set for a temporary copy: the folder that paths in the file are relative to. */
  readonly base?: string;
}

/** The name of a suite, or entries that a program passes. */
export type Input = string | readonly unknown[];

const GLOB = /[*?[{]/;

/** A folder with this file is a run folder, and is not searched for suites. */
const RUN_MARK = "run.json";

const GUESSING_LENGTH = 2 ** 16;

/** The suites of a folder or a glob, in name order. Null for anything else. */
export function expand({ name, path }: Source): Source[] | null {
  const stat = statOf(path);
  if (stat?.isDirectory()) return inFolder({ name, path }, new Set());
  if (stat !== undefined || !GLOB.test(name)) return null;
  const { globSync } = createRequire(import.meta.url)("tinyglobby") as typeof import("tinyglobby");
  // Only the name is a pattern. The folders that it is relative to may have any characters.
  const parts = name.split("/");
  const fixed = parts.findIndex(
    (part, index) => GLOB.test(part) && statOf(resolve(path, ...parts.slice(index + 1).map(() => ".."))) === undefined,
  );
  const cwd = resolve(path, ...parts.slice(fixed).map(() => ".."));
  const matches = globSync(parts.slice(fixed).join("/"), { cwd, onlyFiles: false, expandDirectories: false });
  const seen = new Set<string>();
  return matches.sort(byName).flatMap((match) => {
    const own = join(fixed === 0 ? "." : `${parts.slice(0, fixed).join("/")}/`, match);
    return suitesAt({ name: own, path: isAbsolute(path) ? join(cwd, match) : relative(".", join(cwd, match)) }, seen);
  });
}

function suitesAt(source: Source, seen: Set<string>): Source[] {
  const stat = statOf(source.path);
  if (stat?.isDirectory()) return existsSync(join(source.path, RUN_MARK)) ? [] : inFolder(source, seen);
  return stat?.isFile() && formatOf(source.path) !== undefined ? [source] : [];
}

/** `seen` guards against cycles of symbolic links. */
function inFolder({ name, path }: Source, seen: Set<string>): Source[] {
  if (seen.has(realpathSync(path))) return [];
  seen.add(realpathSync(path));
  const names = readdirSync(path).filter((own) => !/^(?:\.|~\$|node_modules$)/.test(own));
  return names.sort(byName).flatMap((own) => suitesAt({ name: join(name, own), path: join(path, own) }, seen));
}

/** An order that is the same in every locale, and keeps a folder's files together. */
function byName(a: string, b: string): number {
  return a.replaceAll("/", "\0") < b.replaceAll("/", "\0") ? -1 : 1;
}

export function isStream(name: string): boolean {
  const stat = statOf(name);
  return name === "-" || /^\/(?:dev|proc)\/(?!shm\/)/.test(name) || stat?.isFIFO() === true;
}

/** Copies of the inputs that can be read only once. A run folder keeps them, so that it can be resumed. */
export class Copies {
  private folder: string | undefined;

  sourceOf(input: Input, index: number): Source {
    if (typeof input === "string" && !isStream(input)) {
      const found = findSuite(input);
      return { name: found, path: found };
    }
    this.folder ??= mkdtempSync(join(tmpdir(), "achunify-"));
    const path = join(this.folder, `suite-${index + 1}`);
    const name = typeof input !== "string" ? "entries" : input === "-" ? "stdin" : input;
    try {
      if (typeof input === "string") copyStream(input, path);
      else writeFileSync(path, input.map((entry) => `${JSON.stringify(entry, withDigits)}\n`).join(""));
      const extension = typeof input !== "string" ? ".jsonl" : formatOf(input) ? extname(input) : guessExtension(path);
      renameSync(path, path + extension);
      return { name, path: path + extension, base: "." };
    } catch (error) {
      throw new InputError([{ ...faultOf(error, name), file: name }]);
    }
  }

  remove(): void {
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
  }
}

function withDigits(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

function copyStream(name: string, target: string): void {
  const [from, to] = [name === "-" || name === "/dev/stdin" ? 0 : openSync(name, "r"), openSync(target, "w")];
  const chunk = Buffer.allocUnsafe(2 ** 16);
  for (let size = -1; size !== 0; ) {
    try {
      size = readSync(from, chunk);
      writeFileSync(to, chunk.subarray(0, size));
    } catch (error) {
      // Standard input may have been left non-blocking.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
  for (const descriptor of from === 0 ? [to] : [from, to]) closeSync(descriptor);
}

/** Guesses the format of a stream from how it starts. */
function guessExtension(path: string): string {
  let start = "";
  for (const chunk of readChunks(path, "lenient")) {
    start += chunk;
    if (start.length >= GUESSING_LENGTH) break;
  }
  const lines = start
    .slice(0, GUESSING_LENGTH)
    .split("\n")
    .filter((line) => !/^\s*(?:#|$)/.test(line));
  if (hasModule(lines.join("\n"))) return ".maude";
  if (/^\s*(?:"|\{\s*")/.test(lines[0] ?? "") && findHeader(start) === null)
    return /"(?:problems|include)"\s*:/i.test(lines[0]) ? ".json" : ".jsonl";
  if (/^\s*(?:\[|\{\s*$|- )/.test(lines[0] ?? "") || lines.some((line) => /^(?:problems|include)\s*:/i.test(line)))
    return ".yaml";
  return findHeader(start) === null ? ".ach" : ".csv";
}
