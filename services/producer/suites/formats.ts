/** The three suite formats, each read down to raw entries and where they stand. */
import { extname } from "node:path";
import { type Fault, faultOf, type Place } from "../input-error.js";
import { readLines } from "../lines.js";

export interface RawEntry {
  readonly value: unknown;
  /** Where one of its keys stands, or the entry itself. */
  placeOf(key?: string): Place;
  /** Where in its line the text of the problem starts, if that stands there unquoted. */
  readonly problemOffset?: number;
}

export type SuiteFormat = "plain" | "jsonl" | "job";

const FORMATS = new Map<string, SuiteFormat>([
  [".ach", "plain"],
  [".txt", "plain"],
  [".jsonl", "jsonl"],
  [".yaml", "job"],
  [".yml", "job"],
  [".json", "job"],
]);

export const SUITE_EXTENSIONS: readonly string[] = [...FORMATS.keys()];

export function formatOf(file: string): SuiteFormat | undefined {
  return FORMATS.get(extname(file).toLowerCase());
}

export function* readLineEntries(
  file: string,
  format: SuiteFormat,
  report: (fault: Fault) => void,
): Generator<RawEntry> {
  let lineCount = 0;
  try {
    for (const text of readLines(file)) {
      const place = { file, line: ++lineCount };
      if (/^\s*(#|$)/.test(text)) continue;
      const entry = format === "plain" ? plainEntry(text, place) : jsonEntry(text, place, report);
      if (entry !== null) yield entry;
    }
  } catch (error) {
    report(faultOf(error, file));
  }
}

function plainEntry(text: string, place: Place): RawEntry {
  const [content] = text.split("#", 1);
  const label = /^([^:=]*):/.exec(content);
  const rest = content.slice(label?.[0].length ?? 0);
  const problemOffset = content.length - rest.trimStart().length;
  return { value: { id: label?.[1], problem: rest.trim() }, placeOf: () => place, problemOffset };
}

function jsonEntry(text: string, place: Place, report: (fault: Fault) => void): RawEntry | null {
  try {
    return { value: JSON.parse(text.trim()), placeOf: () => place };
  } catch (error) {
    report({ ...place, message: `this line is not JSON: ${(error as SyntaxError).message}` });
    return null;
  }
}
