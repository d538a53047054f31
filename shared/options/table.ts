/**
 * Every option of a run. A row gives its flag, its key in a job file, its place among the library's options and in
 * the JSON Schemas, and what `resume` does with it. To add an option, add a row and use its value.
 */

import { DEFAULT_ENGINE, ENGINE_NAMES } from "../solver/index.js";
import { DEFAULT_KAPPA } from "./kappa.js";
import {
  BOUNDS,
  DURATION,
  ENGINE_LIST,
  FACTOR,
  HOM,
  type Kind,
  NAMES,
  PATH,
  PATTERNS,
  PREFIX,
  REDIS_URL,
  SIZE,
  SUM,
  SWITCH,
  wholeNumber,
} from "./kinds.js";

/** How an option reads in the help of a command. */
export interface Wording {
  /** What follows the flag, such as `<n>`. A switch has none. */
  readonly argument?: string;
  readonly help: string;
  /** The default, in words. */
  readonly unless?: string;
}

export interface OptionRow extends Wording {
  readonly kind: Kind<unknown, unknown>;
  /**
   * - `case`: each job file may set it for its own problems. `resume` restores it.
   * - `job`: the same, and workers get it in the settings of each job.
   * - `run`: it holds for the run as a whole.
   */
  readonly scope: "case" | "job" | "run";
  readonly default?: unknown;
  readonly short?: string;
  readonly env?: string;
  /**
   * It changes what the rows say, and joins the hash of a suite wherever it is not at its default. Those that
   * run folder format 1 began with have fixed places in that hash, and do without.
   */
  readonly shapesRows?: true;
  /** It only bounds the effort, so `resume` may try again with another value. */
  readonly isLimit?: true;
  /** For an option of the whole run. `restored`: `resume` goes on with it. `forgotten`: `run.json` leaves it out. */
  readonly afterwards?: "restored" | "forgotten";
  /** The commands other than `run` that take it, each with what it words differently. */
  readonly alsoIn?: Readonly<Partial<Record<"solve" | "resume" | "compare" | "worker", Partial<Wording>>>>;
}

export const OPTIONS = {
  kappa: {
    kind: BOUNDS,
    scope: "case",
    default: [DEFAULT_KAPPA],
    short: "k",
    argument: "<bounds>",
    help: "the bounds: 10, 0..20, 0..100:5 or 1,2,4",
    unless: `${DEFAULT_KAPPA}`,
    alsoIn: { solve: {} },
  },
  vars: {
    kind: NAMES,
    scope: "case",
    argument: "<names>",
    help: "the variables, if their spelling is not to decide",
    alsoIn: { solve: {} },
  },
  sum: {
    kind: SUM,
    scope: "case",
    argument: "<name>",
    help: "the AC symbol: an infix sign, a prefix name, or an infix word such as _xor_",
    unless: "+",
    alsoIn: { solve: {} },
  },
  hom: {
    kind: HOM,
    scope: "case",
    argument: "<name>",
    help: "the homomorphism, or - for none",
    unless: "h",
    alsoIn: { solve: {} },
  },
  only: { kind: PATTERNS, scope: "case", argument: "<glob>", help: "run only the ids that match; it may be repeated" },
  perFile: { kind: SWITCH, scope: "case", help: "each plain file is one problem, with its path as id" },
  skipRefused: { kind: SWITCH, scope: "case", help: "leave out the Maude commands that are not of ACh, and list them" },
  engine: {
    kind: ENGINE_LIST,
    scope: "case",
    default: [DEFAULT_ENGINE],
    argument: "<names>",
    help: `one or more of: ${ENGINE_NAMES.join(", ")}`,
    unless: DEFAULT_ENGINE,
    alsoIn: { solve: { argument: "<name>", help: ENGINE_NAMES.join(" or ") } },
  },
  count: {
    kind: SWITCH,
    scope: "job",
    default: false,
    help: "count the unifiers, and list none",
    alsoIn: { solve: {} },
  },
  decide: {
    kind: SWITCH,
    scope: "job",
    default: false,
    shapesRows: true,
    help: "only tell whether there is a unifier, with a witness and the least κ",
    alsoIn: { solve: {} },
  },
  limit: {
    kind: wholeNumber(0),
    scope: "job",
    default: 2_000_000,
    isLimit: true,
    argument: "<n>",
    help: "the most unifiers listed for a problem",
    unless: "2000000",
    alsoIn: { solve: { unless: "no limit" }, resume: { unless: "as before" } },
  },
  timeout: {
    kind: DURATION,
    scope: "job",
    default: 600_000,
    isLimit: true,
    argument: "<time>",
    help: "CPU time for one solve, such as 30s; a sweep gets twice that in all",
    unless: "10m",
    alsoIn: { solve: { unless: "no limit" }, resume: { unless: "as before" } },
  },
  memory: {
    kind: SIZE,
    scope: "job",
    default: 2 ** 31,
    isLimit: true,
    argument: "<size>",
    help: "memory for each solver process",
    unless: "2GB",
    alsoIn: { solve: {}, resume: { unless: "as before" } },
  },
  split: {
    kind: wholeNumber(1, 10_000),
    scope: "job",
    default: 1,
    argument: "<n>",
    help: "split each case into at least this many branch jobs, if it has as many",
    alsoIn: { solve: {} },
  },
  slice: {
    kind: DURATION,
    scope: "job",
    default: 500,
    argument: "<time>",
    help: "how long a job searches before it splits again",
    unless: "500ms",
  },
  repeat: {
    kind: wholeNumber(1, 10_000),
    scope: "job",
    default: 0,
    argument: "<n>",
    help: "time each case on its own, this many times after a warm-up",
    alsoIn: { solve: {} },
  },
  seed: {
    kind: wholeNumber(0, 2 ** 32 - 1),
    scope: "case",
    default: 1,
    argument: "<n>",
    help: "the seed of the order of timed cases",
    unless: "1",
  },
  out: {
    kind: PATH,
    scope: "run",
    afterwards: "forgotten",
    short: "o",
    argument: "<dir>",
    help: "the run folder",
    unless: "runs/NAME-ID",
  },
  force: { kind: SWITCH, scope: "run", afterwards: "forgotten", help: "replace the run that the folder holds" },
  baseline: { kind: PATH, scope: "run", argument: "<dir>", help: "a run folder to compare the finished run with" },
  threshold: {
    kind: FACTOR,
    scope: "run",
    argument: "<factor>",
    help: "the least slow-down that is a regression",
    unless: "2",
    alsoIn: { compare: {} },
  },
  redis: {
    kind: REDIS_URL,
    scope: "run",
    afterwards: "restored",
    env: "ACHUNIFY_REDIS_URL",
    argument: "<url>",
    help: "hand the work to the workers on this Redis",
    alsoIn: { solve: {}, resume: { help: "follow the run on this Redis, or submit to it what the folder lacks" } },
  },
  prefix: {
    kind: PREFIX,
    scope: "run",
    afterwards: "restored",
    env: "ACHUNIFY_PREFIX",
    argument: "<name>",
    help: "the start of every key in Redis",
    unless: "achunify",
    alsoIn: { solve: {}, resume: {} },
  },
  detach: { kind: SWITCH, scope: "run", help: "only submit the run; resume collects it" },
  patience: {
    kind: DURATION,
    scope: "run",
    argument: "<time>",
    help: "how long to wait for a Redis that has gone",
    unless: "2m",
    alsoIn: { resume: {} },
  },
  concurrency: {
    kind: wholeNumber(1, 1024),
    scope: "run",
    afterwards: "restored",
    argument: "<n>",
    help: "solver processes on this machine",
    unless: "its cores, or as many as its container has room for",
    alsoIn: { solve: { unless: "none but this one" }, resume: {}, worker: {} },
  },
} as const satisfies Record<string, OptionRow>;
