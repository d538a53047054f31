import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { faultOf, InputError } from "../input-error.js";
import type { Store } from "../store.js";
import { AppendFile, replaceFile } from "./append-file.js";
import { MANIFEST_FILE, type Manifest, RESULTS_FILE, type StoredRow, UNIFIERS_FILE } from "./format.js";

/** Writes a run folder. Rows are appended as they come, and put in suite order at the end. */
export class FolderWriter implements Store {
  readonly path: string;
  private readonly results: AppendFile;
  private readonly unifiers: AppendFile;
  /** Rows wait here until the unifiers that they point to are on disk. */
  private waiting: { readonly order: number; readonly bytes: Buffer }[] = [];
  /** Where each group of rows lies in the results, by its place in the suite. */
  private readonly offsets: number[] = [];
  private readonly sizes: number[] = [];
  private readonly manifest: Manifest;

  /** Throws `InputError` if a new run may not be written there. */
  static checkVacant(path: string, force: boolean): void {
    const taken = [MANIFEST_FILE, RESULTS_FILE, UNIFIERS_FILE].find((name) => existsSync(join(path, name)));
    if (taken === undefined || force) return;
    throw new InputError([{ file: path, message: `it already holds a run (${taken}); replace it with --force` }]);
  }

  /** Replaces the three files of a run, and leaves any others alone. */
  constructor(path: string, manifest: Manifest) {
    this.path = path;
    this.manifest = manifest;
    try {
      mkdirSync(path, { recursive: true });
      // First of all, so that an old run that is half replaced does not look finished.
      this.writeManifest(manifest);
      this.results = new AppendFile(join(path, RESULTS_FILE));
      this.unifiers = new AppendFile(join(path, UNIFIERS_FILE));
    } catch (error) {
      throw new InputError([faultOf(error, path)]);
    }
    // An empty file is not valid gzip.
    this.unifiers.append(gzipSync(""));
  }

  addUnifiers(members: Uint8Array): number {
    return this.unifiers.append(members);
  }

  addRows(order: number, rows: readonly StoredRow[]): void {
    this.waiting.push({ order, bytes: Buffer.from(rows.map((row) => `${JSON.stringify(row)}\n`).join("")) });
  }

  sync(): void {
    this.unifiers.sync();
    for (const { order, bytes } of this.waiting) {
      while (this.offsets.length <= order) this.sizes[this.offsets.push(0) - 1] = 0;
      this.offsets[order] = this.results.append(bytes);
      this.sizes[order] = bytes.length;
    }
    this.waiting = [];
    this.results.sync();
  }

  finish(): void {
    this.sync();
    replaceFile(join(this.path, RESULTS_FILE), (ordered) => {
      const { offsets, sizes } = this;
      for (let order = 0; order < offsets.length; ) {
        const start = offsets[order];
        let size = sizes[order++];
        // The rows of a batch already lie in order, and are copied in one piece.
        while (offsets[order] === start + size && size < 2 ** 20) size += sizes[order++];
        ordered.append(this.results.read(start, size));
      }
    });
    this.writeManifest({ ...this.manifest, finished: true, finishedAt: new Date().toISOString() });
  }

  close(): void {
    this.results.close();
    this.unifiers.close();
  }

  private writeManifest(manifest: Manifest): void {
    replaceFile(join(this.path, MANIFEST_FILE), (file) =>
      file.append(Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`)),
    );
  }
}
