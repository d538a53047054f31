import { carryOut } from "../services/producer/index.js";
import type { OptionInputs } from "../shared/options/index.js";
import {
  type Change,
  type Judgement,
  type Manifest,
  RunFolder,
  recallJudgement,
  type StoredRow,
  type Verdict,
} from "../shared/runs/index.js";
import { type Input, readOptions } from "../shared/suites/index.js";
import { emitWarning, isRecord } from "./arguments.js";
import type { Unifier } from "./unifiers.js";

/** A run folder. Rows and unifiers are read from disk as they are asked for. */
export interface Run {
  readonly path: string;
  readonly manifest: Manifest;
  /** `good`, `failed` or `incomplete`, for which `achunify run` exits with 0, 1 or 3. No unfinished run is `good`. */
  readonly verdict: Verdict;
  /** The changes against the baseline. It is empty if the run has no baseline. */
  readonly changes: readonly Change[];
  /** One message for each problem on which two engines differ. */
  readonly disagreements: readonly string[];
  rows(): Generator<StoredRow, void>;
  /** The unifiers that are stored for one row. There are none if the case was only counted. */
  unifiers(row: StoredRow): Generator<Unifier, void>;
}

/** As in a suite file. */
export interface SuiteEntry {
  readonly problem: string;
  readonly [key: string]: unknown;
}

/** The options of `achunify run`, as a job file spells them: a time such as "30s", a size such as "2GB". */
export interface RunSuiteOptions extends Omit<OptionInputs, "detach"> {
  /** Stops the run. Its folder keeps what has arrived, for `achunify resume`. */
  readonly signal?: AbortSignal;
  /** Receives each row as it arrives, which need not be in suite order. */
  onRow?(row: StoredRow): void;
  /** Reports each probable mistake in a suite, and the cause of any stall. Default: a process warning. */
  onWarning?(message: string): void;
}

/** Throws `InputError` if it is not a run folder, or one of a newer format. */
export function readRun(path: string): Run {
  return runIn(new RunFolder(path));
}

function runIn(folder: RunFolder, known?: Judgement): Run {
  let judgement = known;
  const judged = (): Judgement => {
    judgement ??= recallJudgement(folder);
    return judgement;
  };
  return {
    path: folder.path,
    manifest: folder.manifest,
    get verdict() {
      return folder.manifest.verdict ?? judged().verdict;
    },
    get changes() {
      return judged().comparison?.changes ?? [];
    },
    get disagreements() {
      return judged().disagreements ?? [];
    },
    rows: () => folder.rows(),
    *unifiers(row) {
      if (!isRecord(row)) throw new TypeError("expected one of the rows of this run");
      for (const line of folder.unifiers(row)) yield JSON.parse(line);
    },
  };
}

/** Runs suites to their end, on this machine or on workers. A bad suite or option rejects with `InputError`. */
export async function runSuite(
  files: string | Iterable<string | SuiteEntry>,
  options: RunSuiteOptions = {},
): Promise<Run> {
  const suites = inputsOf(files);
  if (!isRecord(options as unknown)) throw new TypeError('expected options, such as { out: "runs/first" }');
  const { signal = new AbortController().signal, onRow, onWarning = emitWarning, ...given } = options;
  signal.throwIfAborted();
  const run = { suites, options: { ...readOptions(given, "runSuite"), detach: false } };
  const finished = await carryOut(run, {
    signal,
    log: (await import("pino")).pino({ level: "warn" }, { write: (record) => onWarning(JSON.parse(record).msg) }),
    onWarning,
    onRows:
      onRow &&
      (({ rows, isNew }) => {
        for (const row of isNew ? rows : []) onRow(row);
      }),
  });
  if (finished === null) throw signal.reason;
  return runIn(new RunFolder(finished.path), finished);
}

/** A string names a suite. Entries that are adjacent in the list make one suite together. */
function inputsOf(files: string | Iterable<unknown>): Input[] {
  const items = typeof files === "string" || !(Symbol.iterator in Object(files)) ? [files] : [...files];
  if (items.length === 0 || items.some((item) => typeof item !== "string" && !isRecord(item)))
    throw new TypeError("expected a suite file, or a list of files and entries");
  const inputs: (string | unknown[])[] = [];
  for (const item of items) {
    const last = inputs.at(-1);
    if (typeof item !== "string" && Array.isArray(last)) last.push(item);
    else inputs.push(typeof item === "string" ? item : [item]);
  }
  return inputs;
}
