import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { z } from "zod";
import type { Span } from "../cases/index.js";
import { faultOf, InputError, type Place, readLines } from "../files/index.js";
import { heightOfLine } from "../solver/index.js";
import {
  FORMAT_VERSION,
  MANIFEST_FILE,
  type Manifest,
  manifestSchema,
  RESULTS_FILE,
  rowSchema,
  type StoredRow,
  UNIFIERS_FILE,
  withUnifiable,
} from "./format.js";

/** A run folder whose files are not as they were written. */
export class DamageError extends InputError {}

export class RunFolder {
  readonly path: string;
  readonly manifest: Manifest;
  /** Neighbouring cases mostly lie in one member. */
  private member: { readonly offset: number; readonly lines: readonly string[] } | undefined;

  /** Whoever writes the folder may give the manifest that it is about to have. */
  constructor(path: string, manifest: Manifest = readManifest(path)) {
    this.path = path;
    this.manifest = manifest;
  }

  /** The rows of one problem on one engine are adjacent, by ascending κ. */
  *rows(): Generator<StoredRow> {
    const file = join(this.path, RESULTS_FILE);
    const { finished, caseCount } = this.manifest;
    if (!finished && !existsSync(file)) return;
    let line = 0;
    let torn: unknown;
    for (const text of guarded(readLines(file, finished ? "strict" : "lenient"), file)) {
      if (torn !== undefined) throw torn;
      let row: StoredRow | undefined;
      try {
        row = withUnifiable(parseStored(rowSchema, text, { file, line: ++line }));
      } catch (error) {
        // The last line of an unfinished run may have been cut short by a crash.
        if (finished) throw error;
        torn = error;
      }
      if (row !== undefined) yield row;
    }
    if (!finished || line === caseCount) return;
    throw new DamageError([{ file, message: `the run had ${caseCount} cases, but there are ${line} rows` }]);
  }

  /** The rows of each problem on each engine. */
  *sweeps(): Generator<StoredRow[]> {
    let sweep: StoredRow[] = [];
    for (const row of this.rows()) {
      if (sweep.length > 0 && (sweep[0].id !== row.id || sweep[0].engine !== row.engine)) {
        yield sweep;
        sweep = [];
      }
      sweep.push(row);
    }
    if (sweep.length > 0) yield sweep;
  }

  /** The unifiers of a case, as lines of JSON. */
  *unifiers({ stored = [], kappa, derivedFrom }: StoredRow): Generator<string> {
    for (const line of this.linesOf(stored)) {
      // A damaged line has no height, and is passed on for its reader to refuse.
      const isTooHigh = derivedFrom !== undefined && heightOfLine(line) > kappa;
      if (!isTooHigh) yield line;
    }
  }

  *linesOf(spans: readonly Span[]): Generator<string> {
    for (const [offset, bytes, skipped, count] of spans) {
      if (this.member?.offset !== offset) this.member = { offset, lines: this.unpack(offset, bytes) };
      const { lines } = this.member;
      if (skipped + count > lines.length) throw this.damaged("some lines are missing");
      for (let index = skipped; index < skipped + count; index++) yield lines[index];
    }
  }

  private unpack(offset: number, bytes: number): string[] {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(join(this.path, UNIFIERS_FILE), "r");
      if (offset + bytes > fstatSync(descriptor).size) throw new Error("it is cut short");
      const member = Buffer.allocUnsafe(bytes);
      readSync(descriptor, member, 0, bytes, offset);
      return gunzipSync(member).toString().split("\n").slice(0, -1);
    } catch (error) {
      throw this.damaged((error as Error).message);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  private damaged(cause: string): DamageError {
    return new DamageError([{ file: join(this.path, UNIFIERS_FILE), message: `it is damaged: ${cause}` }]);
  }
}

function readManifest(path: string): Manifest {
  const file = join(path, MANIFEST_FILE);
  if (!existsSync(file))
    throw new InputError([{ file: path, message: `this is no run folder: it has no ${MANIFEST_FILE}` }]);
  const text = readFileSync(file, "utf8");
  const { formatVersion } = parseStored(manifestSchema.pick({ formatVersion: true }), text, { file });
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError([{ file, message: `it is of format ${formatVersion}, and needs a newer achunify` }]);
  }
  return parseStored(manifestSchema, text, { file });
}

function* guarded(lines: Iterable<string>, file: string): Generator<string> {
  try {
    yield* lines;
  } catch (error) {
    throw new DamageError([faultOf(error, file)]);
  }
}

export function parseStored<Value>(schema: z.ZodType<Value>, text: string, place: Place): Value {
  let cause: string;
  try {
    const result = schema.safeParse(JSON.parse(text));
    if (result.success) return result.data;
    cause = `${result.error.issues[0].path.join(".")}: ${result.error.issues[0].message}`;
  } catch (error) {
    cause = (error as SyntaxError).message;
  }
  throw new DamageError([{ ...place, message: `it is damaged: ${cause}` }]);
}

/** Undefined if the path holds no run that can be read. */
export function idOfRunIn(path: string): string | undefined {
  try {
    return new RunFolder(path).manifest.id;
  } catch {
    return undefined;
  }
}
