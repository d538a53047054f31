import { isatty } from "node:tty";
import { duration } from "../../shared/cases/index.js";
import { writeError } from "./streams.js";

const SILENCE_MS = 1000;
const REDRAW_MS = 100;

const ERASE_LINE = "\r\u001b[K";

/**
 * Shows on a terminal that `solve` is at work, once it has printed nothing for a second. The solver keeps the event
 * loop busy, so this has no timer: the solver's host calls `tick`.
 */
export class SilenceBreaker {
  /** What to say after the time. */
  activity = "";
  private readonly isWanted = isatty(2) && process.env.TERM !== "dumb";
  private readonly startedAt = performance.now();
  private printedAt = this.startedAt;
  private drawnAt = 0;
  private isShown = false;

  get isLong(): boolean {
    return performance.now() - this.printedAt >= SILENCE_MS;
  }

  tick(): void {
    const now = performance.now();
    if (!this.isWanted || !this.isLong || now - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = now;
    this.isShown = true;
    writeError(`${ERASE_LINE}${duration(now - this.startedAt)}: ${this.activity}`);
  }

  /** Call before anything is printed. */
  hide(): void {
    this.printedAt = performance.now();
    if (this.isShown) writeError(ERASE_LINE);
    this.isShown = false;
  }
}
