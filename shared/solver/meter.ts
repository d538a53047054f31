/** Steps between two inspections: about a tenth of a millisecond of work. */
const STEPS_PER_INSPECTION = 2048;

/** Looks at clocks and memory. Returns true to ask for a pause; throws `Interrupt` to end the case. */
export type Inspection = () => boolean;

/**
 * Counts the solver's steps and lets its host look in. The solver reads no clock itself: every loop
 * that can run long calls `step`.
 */
export class Meter {
  /** Once true, a search hands back its branches at its next safe point. */
  paused = false;
  private stepsLeft: number;
  private readonly interval: number;
  private readonly inspect: Inspection;

  constructor(inspect: Inspection = () => false, interval: number = STEPS_PER_INSPECTION) {
    this.inspect = inspect;
    this.interval = interval;
    this.stepsLeft = interval;
  }

  step(steps = 1): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft > 0) return;
    this.stepsLeft = this.interval;
    if (this.inspect()) this.paused = true;
  }
}
