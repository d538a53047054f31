import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { faultOf, InputError } from "../../../shared/files/index.js";
import { thisWorker } from "../../../shared/host/index.js";
import { LOCK_FILE } from "../../../shared/runs/index.js";

const TOUCH_INTERVAL_MS = 5000;

/** A holder on another host cannot be seen, so its lock lapses by age. */
const LAPSE_MS = 60_000;

/** Another process writes the folder. */
export class FolderBusy extends InputError {}

/** Keeps two producers out of one folder. On one host, a killed holder's lock is free at once. */
export class FolderLock {
  private readonly file: string;
  private readonly timer: NodeJS.Timeout;

  constructor(path: string) {
    this.file = join(path, LOCK_FILE);
    try {
      const holder = this.holder();
      if (holder !== null && this.isHeldBy(holder)) {
        throw new FolderBusy([
          { file: path, message: `process ${holder} is writing this run; if it is not, delete ${this.file}` },
        ]);
      }
      if (holder !== null) rmSync(this.file, { force: true });
      writeFileSync(this.file, thisWorker(), { flag: "wx" });
    } catch (error) {
      throw error instanceof InputError ? error : new InputError([faultOf(error, path)]);
    }
    this.timer = setInterval(() => this.touch(), TOUCH_INTERVAL_MS).unref();
  }

  /** Call before each write: a process that was frozen may have lost its lock. */
  check(): void {
    if (this.holder() !== thisWorker())
      throw new FolderBusy([{ file: this.file, message: "another process has taken over this run" }]);
  }

  release(): void {
    clearInterval(this.timer);
    if (this.holder() === thisWorker()) rmSync(this.file, { force: true });
  }

  private holder(): string | null {
    try {
      return readFileSync(this.file, "utf8");
    } catch {
      return null;
    }
  }

  private isHeldBy(holder: string): boolean {
    const [, host, pid] = /^(.*):(\d+)$/.exec(holder) ?? [];
    if (host === undefined || holder === thisWorker() || Date.now() - statSync(this.file).mtimeMs > LAPSE_MS)
      return false;
    try {
      return host !== hostname() || process.kill(Number(pid), 0);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "EPERM";
    }
  }

  private touch(): void {
    try {
      utimesSync(this.file, new Date(), new Date());
    } catch {
      // The next `check` says what is wrong.
    }
  }
}
