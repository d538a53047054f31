import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { faultOf, InputError, replaceWithCopy } from "../../../shared/files/index.js";
import { birthOf, pidSpace, UNKNOWN_BIRTH } from "../../../shared/host/index.js";
import { LOCK_FILE, RESULTS_FILE, UNIFIERS_FILE } from "../../../shared/runs/index.js";

const TOUCH_INTERVAL_MS = 5000;

/** A holder on another host or in another container cannot be seen, so its lock lapses by age. */
const LAPSE_MS = 60_000;

/** A lock is empty between its making and its writing. One that stays so for this long has lost its maker. */
const WRITING_MS = 200;

/** A token, a pid space, a birth, and host:pid. Earlier versions wrote the last alone. */
const HOLDER = /^(?:\S+ (?<space>\S+) (?<birth>\d+) )?(?<host>.*):(?<pid>\d+)$/;

/** Another process writes the folder. */
export class FolderBusy extends InputError {}

/** Keeps two producers out of one folder, in one process too. Where its death can be seen, a lock is free at once. */
export class FolderLock {
  private readonly name = `${randomUUID()} ${pidSpace()} ${birthOf(process.pid)} ${hostname()}:${process.pid}`;
  private readonly path: string;
  private readonly file: string;
  private readonly timer: NodeJS.Timeout;

  constructor(path: string) {
    this.path = path;
    this.file = join(path, LOCK_FILE);
    try {
      if (!this.create(this.file)) this.takeOver();
    } catch (error) {
      throw error instanceof InputError ? error : new InputError([faultOf(error, path)]);
    }
    this.timer = setInterval(() => this.touch(), TOUCH_INTERVAL_MS).unref();
  }

  /** Call before each write: a process that was frozen may have lost its lock. */
  check(): void {
    if (holderOf(this.file) !== this.name)
      throw new FolderBusy([{ file: this.file, message: "another process has taken over this run" }]);
  }

  release(): void {
    clearInterval(this.timer);
    if (holderOf(this.file) === this.name) rmSync(this.file, { force: true });
  }

  /** Of several that find one lock dead, only the maker of the claim may replace it. */
  private takeOver(): void {
    const claim = `${this.file}.claim`;
    this.refuseIfHeld(this.file);
    if (!this.create(claim)) {
      this.refuseIfHeld(claim);
      rmSync(claim, { force: true });
      if (!this.create(claim)) this.refuseIfHeld(claim);
    }
    try {
      const state = this.refuseIfHeld(this.file);
      if (state === "absent" && !this.create(this.file)) this.refuseIfHeld(this.file);
      if (state !== "absent") renameSync(claim, this.file);
      if (state === "lapsed") this.fenceOut();
    } finally {
      if (holderOf(claim) === this.name) rmSync(claim, { force: true });
    }
    this.check();
  }

  /** A holder that was frozen may wake between its check and its write. That then goes to files that nobody reads. */
  private fenceOut(): void {
    for (const file of [RESULTS_FILE, UNIFIERS_FILE].map((name) => join(this.path, name)).filter(existsSync)) {
      replaceWithCopy(file, file);
    }
  }

  private create(file: string): boolean {
    try {
      writeFileSync(file, this.name, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw error;
    }
  }

  private refuseIfHeld(file: string): "absent" | "dead" | "lapsed" {
    if (holderOf(file) === "") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WRITING_MS);
    const holder = holderOf(file);
    const touchedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
    if (holder === null || touchedAt === undefined) return "absent";
    const { space, birth = UNKNOWN_BIRTH, host, pid } = HOLDER.exec(holder)?.groups ?? {};
    if (pid === undefined) return "dead";
    if (space === undefined ? host === hostname() : space === pidSpace()) {
      const seen = space === undefined && Number(pid) === process.pid ? null : birthOf(Number(pid));
      if (seen === null || (seen !== birth && ![seen, birth].includes(UNKNOWN_BIRTH))) return "dead";
    }
    if (Date.now() - touchedAt > LAPSE_MS) return "lapsed";
    const advice = `if it is not, its lock lapses in a minute, or delete ${file}`;
    throw new FolderBusy([{ file: this.path, message: `process ${host}:${pid} is writing this run; ${advice}` }]);
  }

  private touch(): void {
    try {
      if (holderOf(this.file) === this.name) utimesSync(this.file, new Date(), new Date());
    } catch {
      // The next `check` says what is wrong.
    }
  }
}

/** A producer can die between finishing a folder and letting go of it. */
export function clearDeadLock(path: string): void {
  try {
    if (existsSync(join(path, LOCK_FILE))) new FolderLock(path).release();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

function holderOf(file: string): string | null {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return null;
  }
}
