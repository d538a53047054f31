import { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import type { Document } from "yaml";
import type { z } from "zod";
import { type Fault, faultOf, type Place } from "../input-error.js";
import { readLines } from "../lines.js";
import { overlay } from "../options.js";
import type { RawEntry } from "./formats.js";
import { defaultsSchema, jobFileSchema, readObject } from "./schemas.js";

export interface JobFile {
  readonly name: string | undefined;
  readonly defaults: z.output<typeof defaultsSchema>;
  readonly entries: readonly RawEntry[];
  readonly includes: readonly { readonly file: string; readonly place: Place }[];
}

type Path = readonly (string | number | undefined)[];

interface Parsed {
  readonly value: unknown;
  placeOf(path: Path): Place;
}

/** Only job files need YAML, and it takes a while to load. */
const loadYaml = (): typeof import("yaml") => createRequire(import.meta.url)("yaml");

/** JSON is read as the YAML that it is, which gives every value a place. */
export function readJobFile(file: string, report: (fault: Fault) => void): JobFile | null {
  const parsed = parse(file, report);
  if (parsed === null) return null;
  const { value, placeOf } = parsed;
  const isList = Array.isArray(value);
  const complainIn = (parent?: string) => (message: string, key?: string) =>
    report({ ...placeOf([parent, key]), message });
  const job = readObject(jobFileSchema, isList ? { problems: value } : value, complainIn());
  if (job === null) return null;
  const spelled = (key: string): string | undefined =>
    isList ? undefined : Object.keys(value as object).find((spelling) => spelling.trim().toLowerCase() === key);
  const { name, defaults: nested = {}, problems = [], include = [], ...inline } = job;
  const defaults = overlay(readObject(defaultsSchema, nested, complainIn(spelled("defaults"))) ?? {}, inline);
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
      placeOf: (key) => placeOf([spelled("problems"), index, key]),
    })),
    includes: include.map((path, index) => ({ file: beside(path), place: placeOf([spelled("include"), index]) })),
  };
}

function parse(file: string, report: (fault: Fault) => void): Parsed | null {
  const yaml = loadYaml();
  const lineCounter = new yaml.LineCounter();
  const placeAt = (offset: number): Place => ({ file, line: lineCounter.linePos(offset).line });
  try {
    const document = yaml.parseDocument([...readLines(file), ""].join("\n"), {
      lineCounter,
      prettyErrors: false,
      merge: true,
    });
    for (const { pos, message } of document.errors) {
      report({ ...placeAt(pos[0]), column: lineCounter.linePos(pos[0]).col, message });
    }
    if (document.errors.length > 0) return null;
    keepDigits(document);
    const value: unknown = document.toJS();
    // An alias inside its own anchor makes a cycle, which no result could hold.
    JSON.stringify(value);
    return { value, placeOf: (path) => placeAt(offsetOf(document, path)) };
  } catch (error) {
    const isAboutAliases = error instanceof ReferenceError || (error instanceof TypeError && !("code" in error));
    report(isAboutAliases ? { file, message: error.message.split("\n")[0] } : faultOf(error, file));
    return null;
  }
}

/** Ids such as 007 or 1.10, and counts past 2^53, would change if they were read as numbers. */
function keepDigits(document: Document): void {
  const yaml = loadYaml();
  yaml.visit(document, {
    Pair(_, { key, value }, ancestors) {
      if (!yaml.isScalar(value) || typeof value.value !== "number" || value.source === undefined) return;
      const isId =
        /^id$/i.test(String(key)) && !ancestors.some((node) => yaml.isPair(node) && /^meta$/i.test(String(node.key)));
      if (isId || (/^\d+$/.test(value.source) && !Number.isSafeInteger(value.value))) value.value = value.source;
    },
  });
}

/** Of the node at the path, or of its nearest ancestor. */
function offsetOf(document: Document, path: Path): number {
  const yaml = loadYaml();
  for (const steps = path.filter((step) => step !== undefined); steps.length > 0; steps.pop()) {
    const parent = document.getIn(steps.slice(0, -1), true);
    const step = steps[steps.length - 1];
    const node = yaml.isMap(parent)
      ? parent.items.find(({ key }) => String(key) === step)?.key
      : document.getIn(steps, true);
    if (yaml.isNode(node) && node.range) return node.range[0];
  }
  return document.contents?.range?.[0] ?? 0;
}
