import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { z } from "zod";
import { type Fault, faultOf, InputError, type Place } from "../input-error.js";
import { readLines } from "../lines.js";
import { overlay } from "../options.js";
import { MAX_LINE_LENGTH, type RawEntry } from "./formats.js";
import { type Complaint, keyAsSpelled, readObject } from "./objects.js";
import { defaultsSchema, jobFileSchema } from "./schemas.js";
import { YamlSource } from "./yaml-source.js";

export interface JobFile {
  readonly name: string | undefined;
  readonly defaults: z.output<typeof defaultsSchema>;
  readonly entries: readonly RawEntry[];
  readonly includes: readonly { readonly file: string; placeOf(): Place }[];
}

/** In characters. A job file is held whole, at some hundred bytes for each. */
const MAX_JOB_FILE_LENGTH = 2 ** 24;

export function readJobFile(file: string, report: (fault: Fault) => void): JobFile | null {
  const source = open(file, report);
  const value = source?.read(report);
  if (source === null || value === undefined) return null;
  const isList = Array.isArray(value);
  const complainIn =
    (parent?: string): Complaint =>
    ({ key, spot, ...fault }) =>
      report({ ...source.placeOf([parent, key], spot), ...fault });
  const job = readObject(jobFileSchema, isList ? { problems: value } : (value ?? {}), complainIn());
  if (job === null) return null;
  const { name, defaults: nested = {}, problems = [], include = [], $schema: _, ...inline } = job;
  const given = readObject(defaultsSchema, nested, complainIn(keyAsSpelled(value, "defaults"))) ?? {};
  const defaults = overlay(given, inline);
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  return {
    name,
    defaults: {
      ...defaults,
      out: defaults.out && beside(defaults.out),
      baseline: defaults.baseline && beside(defaults.baseline),
    },
    entries: problems.map((entry, index) => ({
      value: entry,
      placeOf: (key, spot) => source.placeOf([keyAsSpelled(value, "problems"), index, keyAsSpelled(entry, key)], spot),
    })),
    includes: include.map((path, index) => ({
      file: withEitherSlash(path, beside),
      placeOf: () => source.placeOf([keyAsSpelled(value, "include"), index]),
    })),
  };
}

/** A path written on Windows names the same file anywhere, unless a file has that very name. */
function withEitherSlash(path: string, beside: (path: string) => string): string {
  return existsSync(beside(path)) ? beside(path) : beside(path.replaceAll("\\", "/"));
}

function open(file: string, report: (fault: Fault) => void): YamlSource | null {
  let text = "";
  try {
    for (const line of readLines(file, "strict", MAX_LINE_LENGTH)) {
      text += `${line}\n`;
      if (text.length <= MAX_JOB_FILE_LENGTH) continue;
      const message = `a job file may have at most ${MAX_JOB_FILE_LENGTH} characters`;
      throw new InputError([{ file, message, hint: "put the problems in a .jsonl file, and include that" }]);
    }
  } catch (error) {
    report(faultOf(error, file));
    return null;
  }
  return new YamlSource(file, text);
}
