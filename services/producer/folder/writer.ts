import { existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { isAnswered } from "../../../shared/cases/index.js";
import {
  AppendFile,
  countLines,
  faultOf,
  InputError,
  replaceFile,
  replaceWithCopy,
  replaceWithText,
} from "../../../shared/files/index.js";
import type { Machine } from "../../../shared/protocol/index.js";
import {
  CHANGES_FILE,
  MANIFEST_FILE,
  type Manifest,
  RESULTS_FILE,
  RUN_FILES,
  RunFolder,
  type StoredRow,
  UNIFIERS_FILE,
} from "../../../shared/runs/index.js";
import type { ReadProgress, Store } from "../exchange/store.js";
import { removeCheckpoint, writeCheckpoint } from "./checkpoint.js";
import { FolderLock } from "./lock.js";
import type { Recovery } from "./recovery.js";

/** An unfinished run folder that this process holds. */
export interface HeldFolder {
  readonly path: string;
  readonly manifest: Manifest;
  readonly lock: FolderLock;
}

/** The files of a run are not as its producer left them. */
export class FolderChanged extends Error {}

/** Throws `InputError` if a new run may not be written there. */
export function checkVacant(path: string, force: boolean): void {
  const taken = RUN_FILES.find((name) => existsSync(join(path, name)));
  if (taken === undefined || force) return;
  const advice = "replace it with --force, or go on with it by: achunify resume";
  throw new InputError([{ file: path, message: `it already holds a run (${taken}); ${advice} ${path}` }]);
}

/** Replaces the files of an earlier run, and no others. `copies` are the suites that came from a pipe or a program. */
export function createFolder(path: string, manifest: Manifest, force: boolean, copies: readonly string[]): HeldFolder {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError([faultOf(error, path)]);
  }
  const lock = new FolderLock(path);
  try {
    checkVacant(path, force);
    // In this order, no crash leaves the manifest of one run with the rows of another.
    removeCheckpoint(path);
    for (const name of RUN_FILES) rmSync(join(path, name), { force: true });
    for (const copy of copies) replaceWithCopy(join(path, basename(copy)), copy);
    writeManifest(path, manifest);
    return { path, manifest, lock };
  } catch (error) {
    lock.release();
    throw error;
  }
}

/** The last check before a folder is called finished. It trusts nothing that this process remembers. */
export function checkRowCount(path: string, caseCount: number): void {
  const file = join(path, RESULTS_FILE);
  const rows = countLines(file);
  if (rows === caseCount) return;
  throw new FolderChanged(`${file} has ${rows} rows for ${caseCount} cases: something else has written to it`);
}

/** Makes a folder unfinished, and drops the rows that have no full answer. */
export function dropUnanswered(path: string, manifest: Manifest): void {
  removeCheckpoint(path);
  writeManifest(path, manifest);
  rmSync(join(path, CHANGES_FILE), { force: true });
  replaceFile(join(path, RESULTS_FILE), (file) => {
    for (const rows of new RunFolder(path).sweeps()) {
      const gap = rows.findIndex((row) => !isAnswered(row));
      // A sweep resumes above its saved rows, so those may have no gap. Above a gap only a row with a count is kept,
      // and that is a timed case, which is a sweep of its own.
      const kept = rows.filter((row, index) => isAnswered(row) && (gap < 0 || index < gap || row.count !== null));
      for (const row of kept) file.append(linesOf([row]));
    }
  });
}

export function writeManifest(path: string, manifest: Manifest): void {
  replaceWithText(join(path, MANIFEST_FILE), `${JSON.stringify(manifest, null, 2)}\n`);
}

function linesOf(rows: readonly StoredRow[]): Buffer {
  return Buffer.from(rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
}

/** Adds to a run folder. Rows are appended as they come, and put in suite order at the end. */
export class FolderWriter implements Store {
  readonly format = "jsonl";
  private readonly results: AppendFile;
  private readonly unifiers: AppendFile;
  /** Rows wait here until the unifiers that they point to are on disk. */
  private waiting: { readonly position: number; readonly text: Uint8Array }[] = [];
  private hasNewWorkers = false;
  private checkpointed: ReadProgress["cursor"] | undefined;

  constructor(
    private readonly folder: HeldFolder,
    private readonly recovery: Recovery,
    private readonly limitsHash: string,
  ) {
    this.results = new AppendFile(join(folder.path, RESULTS_FILE), recovery.resultBytes);
    this.unifiers = new AppendFile(join(folder.path, UNIFIERS_FILE), recovery.unifierBytes);
    // An empty file is not valid gzip.
    if (recovery.unifierBytes === 0) this.unifiers.append(gzipSync(""));
  }

  addUnifiers(members: Uint8Array): number {
    this.folder.lock.check();
    return this.unifiers.append(members);
  }

  addWorker(name: string, machine: Machine): void {
    const { manifest } = this.folder;
    if (manifest.workers?.[name] !== undefined) return;
    manifest.workers = { ...manifest.workers, [name]: machine };
    this.hasNewWorkers = true;
  }

  addRows(position: number, rows: readonly StoredRow[]): void {
    this.addRowText(position, linesOf(rows));
  }

  addRowText(position: number, text: Uint8Array): void {
    this.waiting.push({ position, text });
  }

  sync(progress?: ReadProgress): void {
    const { results, unifiers, limitsHash } = this;
    this.folder.lock.check();
    if (this.hasNewWorkers) writeManifest(this.folder.path, this.folder.manifest);
    this.hasNewWorkers = false;
    unifiers.sync();
    for (const { position, text } of this.waiting.splice(0)) {
      results.append(text);
      this.recovery.places.add(position, results.size);
    }
    results.sync();
    if (progress === undefined || progress.cursor === this.checkpointed) return;
    writeCheckpoint(this.folder.path, {
      ...progress,
      limitsHash,
      resultBytes: results.size,
      unifierBytes: unifiers.size,
    });
    this.checkpointed = progress.cursor;
  }

  /** Call it once every row has been added and synced. */
  putInOrder(): void {
    const { path } = this.folder;
    removeCheckpoint(path);
    if (!this.recovery.places.isInOrder) {
      replaceFile(join(path, RESULTS_FILE), (ordered) => {
        for (const [offset, size] of this.recovery.places.inOrder()) ordered.append(this.results.read(offset, size));
      });
    }
  }

  close(): void {
    this.results.close();
    this.unifiers.close();
  }
}
