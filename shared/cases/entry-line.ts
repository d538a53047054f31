/** An entry that has been checked, as one line of JSON. So a producer can hand entries on without opening them. */
import type { Subject } from "./row.js";

/** A good entry, with every default filled in but its id. */
export interface CheckedEntry extends Omit<Subject, "id"> {
  readonly id: string | undefined;
  readonly kappas: readonly number[];
}

export interface NamedEntry extends CheckedEntry {
  readonly id: string;
}

/**
 * The fields that decide its rows, as a JSON list without its brackets. A run folder keeps a hash of this text, by which
 * `resume` tells that the suite is unchanged. So the text of an entry must stay the same in every release.
 */
export function hashedFieldsOf({ id, problem, vars, kappas, expect, meta, params, sum, hom }: CheckedEntry): string {
  const later = (params ?? sum ?? hom) === undefined ? [] : [{ params, sum, hom }];
  return JSON.stringify([id, problem, vars, kappas, expect, meta, ...later]).slice(1, -1);
}

/** A faster `hashedFieldsOf`, for an entry with no other fields and no character that JSON escapes. */
export function hashedFieldsOfBare(
  id: string | undefined,
  problem: string,
  kappas: readonly number[],
  expect: string | undefined,
): string {
  const bounds = kappas.length === 1 ? kappas[0] : kappas.join();
  return `${id === undefined ? "null" : `"${id}"`},"${problem}",null,[${bounds}],${expect === undefined ? "null" : `"${expect}"`},null`;
}

/**
 * A line is this text, then the hashed fields, then a closing bracket. It records whether there is a `meta`, because the
 * hashed fields are the same for a `meta` of null and for none.
 */
export function headOfLine({ height, meta, writtenFor, parsed }: LineHead): string {
  const optional = writtenFor === undefined && parsed === undefined ? "null" : JSON.stringify({ writtenFor, parsed });
  return `[${height},${meta === undefined ? 0 : 1},${optional},`;
}

type LineHead = Pick<CheckedEntry, "height" | "meta" | "writtenFor" | "parsed">;

/** `number` is its place among the entries of the run, from 1. It names an entry that has no id. */
export function entryOfLine(line: string, number: number): NamedEntry {
  const [height, hasMeta, optional, id, problem, vars, kappas, expect, meta, later] = JSON.parse(line);
  return {
    id: id ?? `p${number}`,
    problem,
    vars: vars ?? undefined,
    height,
    kappas,
    expect: expect ?? undefined,
    meta: hasMeta ? meta : undefined,
    params: later?.params,
    sum: later?.sum,
    hom: later?.hom,
    writtenFor: optional?.writtenFor,
    parsed: optional?.parsed,
  };
}

/** Leaves a line that has an id as it is. */
export function withDefaultId(line: string, id: string): string {
  const fields = JSON.parse(line);
  return fields[3] === null ? JSON.stringify(fields.with(3, id)) : line;
}
