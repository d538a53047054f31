/** CSV and TSV as spreadsheets save them, and our own CSV report. */

import { createRequire } from "node:module";
import { distance } from "fastest-levenshtein";
import { groupBy } from "../cases/index.js";
import { type Fault, InputError, locate, type Place, parseJsonIfPossible, readText } from "../files/index.js";
import { ENGINE_NAMES } from "../solver/index.js";
import { keyOf } from "./objects.js";
import { isFaithful } from "./plain-data.js";
import type { RawEntry } from "./raw-entry.js";
import { entrySchema } from "./schemas.js";

const MAX_LENGTH = 2 ** 28;

/** A title may stand in the lines above the header. */
const MAX_TITLE_LINES = 50;

const SEPARATORS = [",", ";", "\t", "|"];

/** These columns mark a CSV report of a run. */
const REPORT_COLUMNS = ["engine", "status", "saturated", "cpums"];

interface Header {
  readonly separator: string;
  readonly titles: readonly string[];
  readonly line: number;
  readonly offset: number;
}

interface Line {
  /** By the key of an entry, or else by the title of the column. */
  readonly cells: Map<string, string>;
  placeOf(key?: string, spot?: unknown): Place;
}

/** Loaded on demand, to keep the start of other commands fast. */
const loadParser = (): typeof import("csv-parse/sync") => createRequire(import.meta.url)("csv-parse/sync");

export function findHeader(text: string): Header | null {
  let offset = 0;
  for (const [index, own] of text.split("\n", MAX_TITLE_LINES + 1).entries()) {
    offset += own.length + 1;
    for (const separator of /problem/i.test(own) ? SEPARATORS : []) {
      const titles = cellsIn(own, separator);
      if (titles.some((title) => keyOf(title) === "problem")) return { separator, titles, line: index + 1, offset };
    }
  }
  return null;
}

function cellsIn(line: string, delimiter: string): string[] {
  try {
    return loadParser().parse(line, { delimiter, relax_quotes: true, trim: true })[0] ?? [];
  } catch {
    return [];
  }
}

/** Throws `InputError` if the file is not a table of entries. */
export function readSpreadsheet(file: string, onFault: (fault: Fault) => void): Iterable<RawEntry> {
  const text = readText(file, MAX_LENGTH, "put the problems in a .jsonl file");
  const header = findHeader(text);
  if (header === null) {
    const hint = "name the columns in a row above the problems, as in: id,problem,kappa,expect";
    const message = `none of its first ${MAX_TITLE_LINES} lines is a header with a column "problem"`;
    throw new InputError([{ file, line: 1, message, hint }]);
  }
  const isReport = REPORT_COLUMNS.every((name) => header.titles.some((title) => keyOf(title) === name));
  const lines = linesOf(file, text, header, onFault);
  if (isReport) return entriesOfReport(lines);
  return lines.map((line, index) => (index > 0 ? entryOf(line) : { ...entryOf(line), warning: warningAbout(header) }));
}

/** A misspelt title would go to `meta`, and its column would have no effect. */
function warningAbout({ titles }: Header): string | undefined {
  const missing = ["expect", "kappa", "timeout", "memory", "limit"].filter((key) => !titles.map(keyOf).includes(key));
  for (const title of titles) {
    const own = keyOf(title);
    const meant = missing.find((key) => distance(own, key) <= 2 || (own === "k" && key === "kappa"));
    if (meant !== undefined) return `the column "${title}" goes to meta; for it to take effect, call it "${meant}"`;
  }
  return undefined;
}

function linesOf(file: string, text: string, header: Header, onFault: (fault: Fault) => void): Line[] {
  const keys = header.titles.map((title) => (isEntryKey(keyOf(title)) ? keyOf(title) : title.trim()));
  const twice = keys.find((key, index) => key !== "" && keys.indexOf(key) < index);
  if (twice !== undefined)
    throw new InputError([{ file, line: header.line, message: `two columns are called "${twice.slice(0, 60)}"` }]);
  const lines: Line[] = [];
  let nextLine = header.line + 1;
  const take = (record: string[], { lines: read }: { lines: number }): null => {
    const line = nextLine;
    nextLine = header.line + read + 1;
    const texts = record.map((cell) => cell.trim());
    const isHeader = texts.some((cell, index) => keys[index] === "problem" && keyOf(cell) === "problem");
    const isBlankOrComment = texts.every((cell, index) => cell === "" || (index === 0 && cell.startsWith("#")));
    if (isHeader || isBlankOrComment) return null;
    const cells = new Map(texts.flatMap((cell, index) => (cell === "" ? [] : [[keys[index] ?? "", cell] as const])));
    const placeOf = (key?: string, spot?: unknown): Place => ({
      file,
      line,
      excerpt: typeof spot === "number" ? locate(cells.get(key ?? "") ?? "", spot).excerpt : undefined,
    });
    const hint = `if a cell has a "${header.separator}" in it, put it in double quotes`;
    if (cells.has(""))
      onFault({ file, line, message: `"${cells.get("")?.slice(0, 60)}" is in a column that has no title`, hint });
    else if (/^\d+,0+$/.test(cells.get("kappa") ?? ""))
      onFault({
        file,
        line,
        message: `the κ "${cells.get("kappa")}" may be a decimal or a list`,
        hint: "write a whole number, or put 0 first",
      });
    else lines.push({ cells, placeOf });
    return null;
  };
  try {
    const options = {
      delimiter: header.separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: header.separator !== "\t",
    };
    loadParser().parse(text.slice(header.offset), { ...options, on_record: take });
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith("CSV_")) throw error;
    onFault({ file, line: nextLine, message: "a double quote in this row is not closed" });
  }
  return lines;
}

function isEntryKey(key: string): boolean {
  return Object.hasOwn(entrySchema.shape, key) && key !== "params";
}

/** Columns that are not keys of an entry go to `meta`. */
function entryOf({ cells, placeOf }: Line): RawEntry {
  const own = [...cells].filter(([key]) => isEntryKey(key));
  const others = [...cells]
    .filter(([key]) => !isEntryKey(key))
    .map(([key, cell]) => [key.replace(/^meta\./, ""), jsonIn(cell, "number")]);
  // A spreadsheet may show a whole number with decimals.
  const value = Object.fromEntries(
    own.map(([key, cell]) => [key, /^(?:kappa|expect|limit)$/.test(key) ? cell.replace(/^(\d+)\.00?$/, "$1") : cell]),
  );
  const given = cells.has("meta") ? jsonIn(value.meta, "object") : undefined;
  const base = typeof given === "string" || Array.isArray(given) ? { meta: given } : Object(given);
  return {
    value: { ...value, meta: others.length === 0 ? given : { ...base, ...Object.fromEntries(others) } },
    placeOf,
  };
}

/** The rows of one id become one entry, with the κ and the engines of those rows. Their results are dropped. */
function* entriesOfReport(lines: readonly Line[]): Generator<RawEntry> {
  for (const own of groupBy(lines, ({ cells }) => cells.get("id") ?? "").values()) {
    const { cells, placeOf } = own[0];
    // The report puts a quote before any text that a spreadsheet would take for a formula.
    const text = (key: string): string | undefined => cells.get(key)?.replace(/^'(?=[=+@＝＋－＠-])/, "");
    const column = (key: string): string[] => [...new Set(own.flatMap((line) => line.cells.get(key) ?? []))];
    const expected = own.flatMap(({ cells: row }) =>
      row.has("expect") ? [[row.get("kappa"), row.get("expect")]] : [],
    );
    const params = [...cells].flatMap(([key, cell]) =>
      key.startsWith("params.") && /^\d{1,9}$/.test(cell) ? [[key.slice(7), Number(cell)]] : [],
    );
    const value = {
      ...Object.fromEntries(["id", "vars", "sum", "hom"].map((key) => [key, text(key)])),
      problem: parseJsonIfPossible(cells.get("problemJson")) ?? text("problem"),
      kappa: cells.has("kappa") ? column("kappa").join(" ,") : undefined,
      expect: expected.length === 0 ? undefined : Object.fromEntries(expected),
      meta: parseJsonIfPossible(text("meta")),
    };
    const engine = ENGINE_NAMES.filter((name) => column("engine").includes(name));
    const member = params.length === 0 ? undefined : { params: Object.fromEntries(params), label: text("id") ?? "" };
    yield { value, placeOf, member, engine: engine.length === 0 ? undefined : engine };
  }
}

/** Parses a cell that is JSON of the given type, if nothing is lost by that. So `007` stays a text. */
function jsonIn(cell: string, type: "number" | "object"): unknown {
  const value = parseJsonIfPossible(cell);
  return typeof value === type && (type === "number" ? String(value) === cell : isFaithful(value, cell)) ? value : cell;
}
