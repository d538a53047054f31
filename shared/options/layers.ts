import type { EngineName } from "../solver/index.js";
import { DEFAULT_KAPPA } from "./kappa.js";
import { DEFAULT_MEMORY_BYTES } from "./values.js";

/** Options that may differ from one job file to the next, under their names on the command line. */
export interface CaseOptions {
  readonly kappa: readonly number[];
  readonly engine: readonly EngineName[];
  readonly vars?: readonly string[];
  readonly count: boolean;
  readonly limit: number;
  /** In milliseconds, like `slice`. */
  readonly timeout: number;
  /** In bytes. */
  readonly memory: number;
  readonly split: number;
  readonly slice: number;
  /** 0 outside a timing run. */
  readonly repeat: number;
  /** Of the order of timed cases. */
  readonly seed: number;
}

/** Options of a run as a whole. */
export interface RunOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly baseline?: string;
  readonly threshold?: number;
  readonly detach?: boolean;
  readonly redis?: string;
  readonly prefix?: string;
  /** In milliseconds. */
  readonly patience?: number;
  readonly concurrency?: number;
}

export const DEFAULT_CASE_OPTIONS: CaseOptions = {
  kappa: [DEFAULT_KAPPA],
  engine: ["algebraic"],
  count: false,
  limit: 2_000_000,
  timeout: 600_000,
  memory: DEFAULT_MEMORY_BYTES,
  split: 1,
  slice: 500,
  repeat: 0,
  seed: 1,
};

/** Later layers win, but not with `undefined`. */
export function overlay<Options extends object>(base: Options, ...layers: Partial<Options>[]): Options {
  const given = layers.flatMap((layer) => Object.entries(layer)).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given) };
}

/** Options of the run as a whole, and the others. */
export function separate(options: RunOptions & Partial<CaseOptions>): [RunOptions, Partial<CaseOptions>] {
  const { out, force, baseline, threshold, detach, redis, prefix, patience, concurrency, ...rest } = options;
  return [{ out, force, baseline, threshold, detach, redis, prefix, patience, concurrency }, rest];
}
