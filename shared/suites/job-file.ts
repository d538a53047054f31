import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Fault, faultOf, InputError, type Place, readChunks } from "../files/index.js";
import { type GivenOptions, optionsWhere, overlay, PATH } from "../options/index.js";
import type { RawEntry } from "./formats.js";
import { type Complaint, keyAsSpelled, readObject } from "./objects.js";
import { isFaithful } from "./plain-data.js";
import { defaultsSchema, jobFileSchema } from "./schemas.js";
import { YamlSource } from "./yaml-source.js";

export interface JobFile {
  readonly name: string | undefined;
  readonly defaults: GivenOptions;
  readonly entries: readonly RawEntry[];
  readonly includes: readonly { readonly file: string; placeOf(): Place }[];
}

/** In characters. A job file is held whole, at some hundred bytes for each. */
const MAX_JOB_FILE_LENGTH = 2 ** 24;

export function readJobFile(file: string, onFault: (fault: Fault) => void): JobFile | null {
  const text = readText(file, onFault);
  if (text === null) return null;
  const source = new YamlSource(file, text);
  const value = asJson(text) ?? source.read(onFault);
  if (value === undefined) return null;
  const isList = Array.isArray(value);
  const complainIn =
    (parent?: string): Complaint =>
    ({ key, spot, ...fault }) =>
      onFault({ ...source.placeOf([parent, key], spot), ...fault });
  const content = readObject(jobFileSchema, isList ? { problems: value } : (value ?? {}), complainIn());
  if (content === null) return null;
  const { name, defaults: nested = {}, problems = [], include = [], $schema: _, ...inline } = content;
  const given = readObject(defaultsSchema, nested, complainIn(keyAsSpelled(value, "defaults"))) ?? {};
  const defaults = overlay(given, inline);
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const paths = Object.entries(optionsWhere(defaults, ({ kind }) => kind === PATH));
  return {
    name,
    defaults: { ...defaults, ...Object.fromEntries(paths.map(([key, path]) => [key, path && beside(String(path))])) },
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

/** Reads options that a program gives as a job file would. Throws `InputError` in the name of `caller`. */
export function readOptions(given: object, caller: string): GivenOptions {
  const faults: Fault[] = [];
  const options = readObject(defaultsSchema, given, ({ message, hint }) =>
    faults.push({ file: caller, message, hint }),
  );
  if (options === null || faults.length > 0) throw new InputError(faults);
  return options;
}

/** A path written on Windows names the same file anywhere, unless a file has that very name. */
function withEitherSlash(path: string, beside: (path: string) => string): string {
  return existsSync(beside(path)) ? beside(path) : beside(path.replaceAll("\\", "/"));
}

/** Far faster than the YAML parser, for a file that it will do for. */
function asJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return isFaithful(value, text) ? value : undefined;
  } catch {
    return undefined;
  }
}

function readText(file: string, onFault: (fault: Fault) => void): string | null {
  let text = "";
  try {
    for (const chunk of readChunks(file)) {
      text += chunk;
      if (text.length <= MAX_JOB_FILE_LENGTH) continue;
      const message = `a job file may have at most ${MAX_JOB_FILE_LENGTH} characters`;
      throw new InputError([{ file, message, hint: "put the problems in a .jsonl file, and include that" }]);
    }
  } catch (error) {
    onFault(faultOf(error, file));
    return null;
  }
  return text;
}
