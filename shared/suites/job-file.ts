import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { type Fault, InputError, type Place, readText } from "../files/index.js";
import { type GivenOptions, optionsWhere, overlay, PATH } from "../options/index.js";
import { type Complaint, hasNullKappa, keyAsSpelled, NULL_KAPPA, readObject } from "./objects.js";
import { isFaithful, parseJson } from "./plain-data.js";
import type { RawEntry } from "./raw-entry.js";
import { defaultsSchema, jobFileSchema } from "./schemas.js";
import { YamlSource } from "./yaml-source.js";

export interface JobFile {
  readonly name: string | undefined;
  readonly defaults: GivenOptions;
  readonly entries: readonly RawEntry[];
  readonly includes: readonly { readonly path: string; placeOf(): Place }[];
  /** What is legal in the file as a whole, but probably a mistake. */
  readonly warnings: readonly Fault[];
}

/** In characters. A job file is held whole, at about a hundred bytes for each character. */
const MAX_JOB_FILE_LENGTH = 2 ** 24;

/** Paths in the file are relative to `folder`. Throws `InputError` if the file cannot be read at all. */
export function readJobFile(file: string, folder: string, onFault: (fault: Fault) => void): JobFile | null {
  const text = readText(file, MAX_JOB_FILE_LENGTH, "put the problems in a .jsonl file, and include that");
  const source = new YamlSource(file, text);
  // `JSON.parse` is far faster than the YAML parser.
  const parsed = parseJson(text);
  const json = parsed !== undefined && isFaithful(parsed, text) ? parsed : undefined;
  const value = json ?? source.read(onFault);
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
  const beside = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const paths = Object.entries(optionsWhere(defaults, ({ kind }) => kind === PATH));
  const warnings: Fault[] = [];
  for (const [holder, key] of [[value], [nested, keyAsSpelled(value, "defaults")]] as [unknown, string?][]) {
    if (hasNullKappa(holder))
      warnings.push({ ...source.placeOf([key, keyAsSpelled(holder, "kappa")]), message: NULL_KAPPA });
  }
  const listPath = [keyAsSpelled(value, "problems")];
  if (
    json === undefined &&
    problems.filter((entry) => typeof entry === "string").length > 1 &&
    source.isBareFlowList(listPath)
  )
    warnings.push({
      ...source.placeOf(listPath),
      message: "in [ ], each comma begins another problem; put a problem of several equations in quotes",
    });
  return {
    name,
    warnings,
    defaults: { ...defaults, ...Object.fromEntries(paths.map(([key, path]) => [key, path && beside(String(path))])) },
    entries: problems.map((entry, index) => ({
      value: entry,
      placeOf: (key, spot) => source.placeOf([...listPath, index, keyAsSpelled(entry, key)], spot),
    })),
    includes: include.map((path, index) => ({
      path: withEitherSlash(path, beside),
      placeOf: () => source.placeOf([keyAsSpelled(value, "include"), index]),
    })),
  };
}

/** Checks options that a program passes, by the rules of a job file. An `InputError` names `caller` in place of a file. */
export function readOptions(given: object, caller: string): GivenOptions {
  const faults: Fault[] = [];
  const options = readObject(defaultsSchema, given, ({ message, hint }) =>
    faults.push({ file: caller, message, hint }),
  );
  if (options === null || faults.length > 0) throw new InputError(faults);
  return options;
}

/** Reads backslashes as slashes, so that a job file from Windows works anywhere, unless a file has that very name. */
function withEitherSlash(path: string, beside: (path: string) => string): string {
  return existsSync(beside(path)) ? path : path.replaceAll("\\", "/");
}
