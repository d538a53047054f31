import { concurrencyFor, conduct, launch } from "../services/producer/index.js";
import { localWorker } from "../services/worker/index.js";
import { placeAsText } from "../shared/files/index.js";
import { type KappaSpec, separate } from "../shared/options/index.js";
import { MemoryTransport } from "../shared/protocol/index.js";
import { type Manifest, RunFolder, type StoredRow } from "../shared/runs/index.js";
import type { EngineName } from "../shared/solver/index.js";
import { checkSuite, findSuite, readOptions } from "../shared/suites/index.js";
import { emitWarning, isRecord } from "./arguments.js";
import type { Unifier } from "./unifiers.js";

/** A run folder. Rows and unifiers are read from disk as they are asked for. */
export interface Run {
  readonly path: string;
  readonly manifest: Manifest;
  rows(): Generator<StoredRow, void>;
  /** Those stored for one row; none if it was only counted. */
  unifiers(row: StoredRow): Generator<Unifier, void>;
}

/** The options of `achunify run`, as a job file spells them. */
export interface RunSuiteOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly kappa?: KappaSpec;
  readonly vars?: readonly string[];
  readonly engine?: EngineName | readonly EngineName[];
  readonly count?: boolean;
  readonly limit?: number;
  /** Such as "30s". A number is seconds. */
  readonly timeout?: string | number;
  /** Such as "2GB". */
  readonly memory?: string;
  readonly split?: number;
  readonly repeat?: number;
  readonly seed?: number;
  readonly concurrency?: number;
  readonly redis?: string;
  readonly prefix?: string;
  /** Stops the run. Its folder keeps what has arrived, for `achunify resume`. */
  readonly signal?: AbortSignal;
  /** Receives each row as it arrives, which need not be in suite order. */
  onRow?(row: StoredRow): void;
  /** Takes what is legal in a suite, but more likely a slip. Default: a process warning. */
  onWarning?(message: string): void;
}

/** Throws `InputError` if it is no run folder, or one of a newer format. */
export function readRun(path: string): Run {
  const folder = new RunFolder(path);
  return {
    path,
    manifest: folder.manifest,
    rows: () => folder.rows(),
    *unifiers(row) {
      if (!isRecord(row)) throw new TypeError("expected one of the rows of this run");
      for (const line of folder.unifiers(row)) yield JSON.parse(line);
    },
  };
}

/** Runs suites to their end, in solver processes or on Redis workers. A bad suite or option rejects with `InputError`. */
export async function runSuite(files: string | readonly string[], options: RunSuiteOptions = {}): Promise<Run> {
  const paths = [files].flat();
  if (paths.length === 0 || paths.some((path) => typeof path !== "string"))
    throw new TypeError("expected a suite file, or a list of them");
  if (!isRecord(options as unknown)) throw new TypeError('expected options, such as { out: "runs/first" }');
  const { signal = new AbortController().signal, onRow, onWarning = emitWarning, ...given } = options;
  signal.throwIfAborted();
  const [own, overrides] = separate(readOptions(given, "runSuite"));
  const suite = checkSuite(paths.map(findSuite), overrides);
  for (const doubt of suite.doubts) onWarning(`${placeAsText(doubt)}: ${doubt.message}`);
  const log = (await import("pino")).pino({ level: "silent" });
  const { folder, link, options: merged } = await launch(suite, overrides, { ...own, detach: false }, log);
  try {
    await conduct({
      folder,
      suite,
      venue: link ?? (() => new MemoryTransport(localWorker(concurrencyFor(suite, merged.concurrency), log))),
      observer: {
        restart() {},
        rows(rows, _, isNew) {
          for (const row of isNew ? rows : []) onRow?.(row);
        },
      },
      signal,
      log,
    });
  } finally {
    folder.lock.release();
    link?.cluster.close();
  }
  signal.throwIfAborted();
  return readRun(folder.path);
}
