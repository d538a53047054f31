import { duration } from "../../shared/cases/index.js";
import { canShowProgress, writeError } from "./streams.js";

const SILENCE_MS = 1000;
const REDRAW_MS = 100;

const ERASE_LINE = "\r\u001b[K";

/**
 * Shows on a terminal that `solve` is at work, once it has printed nothing for a second. The solver keeps the event
 * loop busy, so a timer would never fire. The solver's host calls `redraw` instead.
 */
export class StatusLine {
  /** The text after the elapsed time, such as "counting at κ = 10". */
  activity = "";
  private readonly isWanted = canShowProgress();
  private readonly startedAt = performance.now();
  private printedAt = this.startedAt;
  private drawnAt = 0;
  private isShown = false;

  get isLongSilent(): boolean {
    return performance.now() - this.printedAt >= SILENCE_MS;
  }

  redraw(): void {
    const now = performance.now();
    if (!this.isWanted || !this.isLongSilent || now - this.drawnAt < REDRAW_MS) return;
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
