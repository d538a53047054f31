/** An entry with `params` stands for one entry for each combination of their values. */

import type { Fault } from "../../files/index.js";
import { theoryOf } from "../../notation/index.js";
import { sumPrinterFor } from "../../solver/index.js";
import { keyAsSpelled, readObject } from "../objects.js";
import type { RawEntry } from "../raw-entry.js";
import { entrySchema } from "../schemas.js";
import { TemplateError } from "./expression.js";
import { type Expansion, expand, parseTemplate, type Template } from "./template.js";

const MAX_MEMBERS = 100_000;
const MAX_CHARACTERS = 2 ** 28;

/** The keys whose texts are templates. */
const TEMPLATED = ["problem", "kappa", "expect", "vars"];

const familySchema = entrySchema.pick({ id: true, params: true, sum: true });

/** Yields the entry itself if it has no `params`. Members are made on demand, so a caller can stop at the first fault. */
export function* membersOf(
  raw: RawEntry,
  defaultSum: string | undefined,
  onFault: (fault: Fault) => void,
): Generator<RawEntry> {
  const paramsKey = keyAsSpelled(raw.value, "params");
  if (paramsKey === undefined) return yield raw;
  const { [paramsKey]: given, ...fields } = raw.value as Record<string, unknown>;
  const idKey = keyAsSpelled(fields, "id") ?? "id";
  const sum = fields[keyAsSpelled(fields, "sum") ?? "sum"];
  const family = readObject(familySchema, { ...raw, value: { id: fields[idKey], params: given, sum } }, onFault);
  if (family === null) return;
  const axes = Object.entries(family.params ?? {});
  if (axes.length === 0) return yield { ...raw, value: fields };
  const sums = sumPrinterFor(theoryOf({ sum: family.sum ?? defaultSum }));
  // `key` and `label` follow the work, so that a fault can say where it is.
  let [key, label, characters] = ["params", "", 0];
  try {
    if (axes.reduce((size, [, values]) => size * values.length, 1) > MAX_MEMBERS)
      throw new TemplateError(`a family may have at most ${MAX_MEMBERS} problems`, 0);
    const names = axes.map(([name]) => name);
    const templates = new Map<string, [spelling: string, Template]>();
    for (key of TEMPLATED) {
      const spelling = keyAsSpelled(fields, key) ?? key;
      const text = fields[spelling];
      if (typeof text === "string") templates.set(key, [spelling, parseTemplate(text, names)]);
    }
    for (const pairs of combinations(axes)) {
      label = `[${pairs.map(([name, value]) => `${name}=${value}`).join()}]`;
      const scope = new Map(pairs.map(([name, value]) => [name, BigInt(value)]));
      const value = { ...fields, [idKey]: family.id && family.id + label };
      const expansions = new Map<string | undefined, Expansion>();
      for (const [name, [spelling, template]] of templates) {
        key = name;
        const expansion = expand(template, scope, sums);
        expansions.set(name, expansion);
        value[spelling] = expansion.text;
        characters += expansion.text.length;
      }
      if (characters > MAX_CHARACTERS)
        throw new TemplateError(`a family may have at most ${MAX_CHARACTERS} characters`, 0);
      const placeOf: RawEntry["placeOf"] = (name, spot) =>
        raw.placeOf(name, typeof spot === "number" ? (expansions.get(name)?.sourceOf(spot) ?? spot) : spot);
      yield { ...raw, value, placeOf, member: { params: Object.fromEntries(pairs), label } };
    }
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    onFault({ ...raw.placeOf(key, error.offset), message: `${error.message}${label && ` (at ${label})`}` });
  }
}

/** The last parameter changes fastest. */
function* combinations(axes: readonly [string, readonly number[]][]): Generator<[string, number][]> {
  if (axes.length === 0) return yield [];
  const [[name, values], ...others] = axes;
  for (const value of values) for (const rest of combinations(others)) yield [[name, value], ...rest];
}
