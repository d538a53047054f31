/** Steps between two inspections: about a tenth of a millisecond of work. */
const STEPS_PER_INSPECTION = 2048;

/** Looks at clocks and memory. Returns true to ask for a pause; throws `Interrupt` to end the case. */
export type Inspection = () => boolean;

export interface Alarm {
  readonly at: number;
  ring(): void;
}

const NO_ALARMS: readonly Alarm[] = [];

/**
 * Counts the solver's steps and lets its host look in. The solver reads no clock itself: every loop
 * that can run long calls `step`.
 */
export class Budget {
  /** Once true, a search hands back its branches at its next safe point. */
  paused = false;
  /** While this is false, the host's wish for a pause has to wait. */
  mayPause = true;
  private stepsLeft: number;
  private inspectedSteps = 0;
  private alarms: readonly Alarm[] = NO_ALARMS;
  private readonly interval: number;
  private readonly inspect: Inspection;

  constructor(inspect: Inspection = () => false, interval: number = STEPS_PER_INSPECTION) {
    this.inspect = inspect;
    this.interval = interval;
    this.stepsLeft = interval;
  }

  /** The same on every machine, unlike a time. */
  get steps(): number {
    return this.inspectedSteps + this.interval - this.stepsLeft;
  }

  spend(steps = 1): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft <= 0) this.look();
  }

  /** Lets the host look in now. */
  look(): void {
    this.inspectedSteps = this.steps;
    this.stepsLeft = this.interval;
    if (this.inspect() && this.mayPause) this.paused = true;
    for (const alarm of this.alarms) {
      if (alarm.at > this.inspectedSteps) continue;
      this.cancel(alarm);
      alarm.ring();
    }
  }

  /** Calls `ring` once, in the middle of whatever is running after about that many more steps. */
  setAlarm(steps: number, ring: () => void): Alarm {
    const alarm = { at: this.steps + steps, ring };
    this.alarms = [...this.alarms, alarm];
    return alarm;
  }

  cancel(alarm: Alarm | undefined): void {
    if (alarm !== undefined) this.alarms = this.alarms.filter((other) => other !== alarm);
  }

  /** Undefined if the work takes more than about that many steps. */
  within<Result>(steps: number, work: () => Result): Result | undefined {
    const alarm = this.setAlarm(steps, () => {
      throw alarm;
    });
    try {
      return work();
    } catch (thrown) {
      if (thrown === alarm) return undefined;
      throw thrown;
    } finally {
      this.cancel(alarm);
    }
  }
}
