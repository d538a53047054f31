/** The types and defaults that the table of options implies, and how one layer of options lies over another. */
import { OPTIONS, type OptionRow } from "./table.js";

type Table = typeof OPTIONS;
export type OptionName = keyof Table;

type NamesWith<Traits> = { [Name in OptionName]: Table[Name] extends Traits ? Name : never }[OptionName];
type Values = { readonly [Name in OptionName]: ReturnType<Table[Name]["kind"]["parse"]> };

/** Those that have a default are always there. */
type OptionsWith<Traits> = Pick<Values, NamesWith<Traits & { default: unknown }>> &
  Partial<Pick<Values, NamesWith<Traits>>>;

/** Whatever was given of any options, with times in milliseconds and sizes in bytes. */
export type GivenOptions = Partial<Values>;
export type CaseOptions = OptionsWith<{ scope: "case" | "job" }>;
export type JobOptions = OptionsWith<{ scope: "job" }>;
export type RunOptions = OptionsWith<{ scope: "run" }>;

/** The options as a program passes them, which is as a job file spells them. */
export type OptionInputs = { readonly [Name in OptionName]?: Table[Name]["kind"]["input"] };

export const OPTION_ROWS = Object.entries(OPTIONS) as [OptionName, OptionRow][];

export const DEFAULT_CASE_OPTIONS = Object.fromEntries(
  OPTION_ROWS.filter(([, row]) => row.default !== undefined).map(([name, row]) => [name, row.default]),
) as CaseOptions;

/** Jobs travel as JSON, which has no infinity. */
export const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** Later layers win, but not with `undefined`. */
export function overlay<Options extends object>(base: Options, ...layers: Partial<Options>[]): Options {
  const given = layers.flatMap((layer) => Object.entries(layer)).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given) };
}

/** Deciding beats counting in one layer. But a layer that asks for a count does not inherit deciding. */
export function overlayCases<Options extends CaseOptions>(base: Options, ...layers: Partial<Options>[]): Options {
  return overlay(base, ...layers.map((layer) => (layer.count ? { ...layer, decide: layer.decide ?? false } : layer)));
}

/** Those of the options whose rows pass the test, in the order of the table. */
export function optionsWhere(options: GivenOptions, test: (row: OptionRow) => boolean): GivenOptions {
  const names = OPTION_ROWS.filter(([name, row]) => options[name] !== undefined && test(row));
  return Object.fromEntries(names.map(([name]) => [name, options[name]]));
}

/** Options of the run as a whole, and the others. */
export function separate(options: GivenOptions): [RunOptions, Partial<CaseOptions>] {
  return [optionsWhere(options, ({ scope }) => scope === "run"), optionsWhere(options, ({ scope }) => scope !== "run")];
}

/** Whether each option in something that was stored has a value of its kind. Other keys are passed over. */
export function areOptions(stored: unknown): stored is GivenOptions {
  if (typeof stored !== "object" || stored === null) return false;
  const options: GivenOptions = stored;
  return OPTION_ROWS.every(([name, { kind }]) => options[name] === undefined || kind.fits(options[name]));
}
