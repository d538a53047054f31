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

/** Its fields as JSON, without brackets. Run folders keep a hash of this, so it may never change for a suite. */
export function essenceOf({ id, problem, vars, kappas, expect, meta, params, sum, hom }: CheckedEntry): string {
  const later = (params ?? sum ?? hom) === undefined ? [] : [{ params, sum, hom }];
  return JSON.stringify([id, problem, vars, kappas, expect, meta, ...later]).slice(1, -1);
}

/** The same, for an entry with no other fields and nothing to escape. */
export function essenceOfBare(
  id: string | undefined,
  problem: string,
  kappas: readonly number[],
  expect: string | undefined,
): string {
  const bounds = kappas.length === 1 ? kappas[0] : kappas.join();
  return `${id === undefined ? "null" : `"${id}"`},"${problem}",null,[${bounds}],${expect === undefined ? "null" : `"${expect}"`},null`;
}

/** A line is this, the essence, and a closing bracket. The essence cannot tell a `meta` of null from none. */
export function headOfLine(height: number, hasMeta: boolean, writtenFor?: readonly number[]): string {
  return `[${height},${hasMeta ? 1 : 0},${writtenFor === undefined ? "null" : `[${writtenFor}]`},`;
}

/** `number` is its place among the entries of the run, from 1. It names an entry that has no id. */
export function entryOfLine(line: string, number: number): NamedEntry {
  const [height, hasMeta, writtenFor, id, problem, vars, kappas, expect, meta, later] = JSON.parse(line);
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
    writtenFor: writtenFor ?? undefined,
  };
}

/** Leaves a line that has an id as it is. */
export function withDefaultId(line: string, id: string): string {
  const fields = JSON.parse(line);
  return fields[3] === null ? JSON.stringify(fields.with(3, id)) : line;
}
