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

/** Run folders keep the hash of this, so what it gives for a suite may never change. `tail` is JSON for its options. */
export function essenceOf({ id, problem, vars, kappas, expect, meta }: CheckedEntry, tail: string): string {
  return `${JSON.stringify([id, problem, vars, kappas, expect, meta]).slice(0, -1)},${tail}]`;
}

/** The essence cannot tell a `meta` of null from none. */
export function lineOfEntry({ height, meta }: CheckedEntry, essence: string): string {
  return `[${height},${meta === undefined ? 0 : 1},${essence.slice(1)}`;
}

/** `number` is its place among the entries of the run, from 1. It names an entry that has no id. */
export function entryOfLine(line: string, number: number): NamedEntry {
  const [height, hasMeta, id, problem, vars, kappas, expect, meta] = JSON.parse(line);
  return {
    id: id ?? `p${number}`,
    problem,
    vars: vars ?? undefined,
    height,
    kappas,
    expect: expect ?? undefined,
    meta: hasMeta ? meta : undefined,
  };
}

/** Leaves a line that has an id as it is. */
export function withDefaultId(line: string, id: string): string {
  const fields = JSON.parse(line);
  return fields[2] === null ? JSON.stringify(fields.with(2, id)) : line;
}
