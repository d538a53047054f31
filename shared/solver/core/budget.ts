/** The steps between two inspections: about a tenth of a millisecond of work. */
const STEPS_PER_INSPECTION = 2048;

/** Looks at clocks and memory. It returns true to ask for a pause, and throws `Interrupt` to end the case. */
export type Inspection = () => boolean;

/** Thrown to leave the work of the `within` call that made it. */
interface Deadline {
  readonly steps: number;
  mayGoOn(): boolean;
}

const ALWAYS = (): boolean => true;
const NEVER = (): boolean => false;

/**
 * Counts the solver's steps, and lets the host inspect the work at regular intervals. The solver reads no clock itself,
 * so every loop that can run long must call `spend`.
 */
export class Budget {
  /** Once this is true, a search hands back its branches at its next safe point. */
  paused = false;
  private mayPause = ALWAYS;
  private stepsLeft: number;
  private inspectedSteps = 0;
  private deadlines: readonly Deadline[] = [];

  constructor(
    private readonly inspection: Inspection = NEVER,
    private readonly interval: number = STEPS_PER_INSPECTION,
  ) {
    this.stepsLeft = interval;
  }

  /** The steps spent so far. Unlike a time, this is the same on every machine. */
  get steps(): number {
    return this.inspectedSteps + this.interval - this.stepsLeft;
  }

  /**
   * From now on, the host's request for a pause is granted only while the condition holds. This is a method because V8
   * puts a closure that is assigned to a property in old space, from where it would keep each finished search alive.
   */
  pauseOnlyIf(condition: () => boolean): void {
    this.mayPause = condition;
  }

  spend(steps = 1): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft <= 0) this.inspect();
  }

  /** Lets the host inspect the work now. */
  inspect(): void {
    this.inspectedSteps = this.steps;
    this.stepsLeft = this.interval;
    if (this.inspection() && this.mayPause()) this.paused = true;
    for (const deadline of this.deadlines) {
      if (deadline.steps > this.inspectedSteps) continue;
      this.remove(deadline);
      if (!deadline.mayGoOn()) throw deadline;
    }
  }

  /**
   * Abandons the work and returns undefined if it takes more than about that many steps. At that point `mayGoOn` is
   * called once, in the middle of the work, and can let it run to its end instead.
   */
  within<Result>(steps: number, work: () => Result, mayGoOn: () => boolean = NEVER): Result | undefined {
    const deadline = { steps: this.steps + steps, mayGoOn };
    this.deadlines = [...this.deadlines, deadline];
    try {
      return work();
    } catch (thrown) {
      if (thrown === deadline) return undefined;
      throw thrown;
    } finally {
      this.remove(deadline);
    }
  }

  private remove(deadline: Deadline): void {
    this.deadlines = this.deadlines.filter((other) => other !== deadline);
  }
}
