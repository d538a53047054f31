import type { Worker } from "bullmq";
import type { Logger } from "pino";
import { selfTest } from "./self-test.js";
import type { Solvers } from "./solver-pool.js";

const SELF_TEST_INTERVAL_MS = 10_000;

/**
 * Pauses a worker while its solver processes crash or Redis refuses its writes. Left alone, BullMQ would repeat a
 * refused command at once, and without end.
 */
export class Health {
  private solverFault: string | null = null;
  private redisFault: string | null = null;
  /** Whether Redis has refused something since the last probe. */
  private wasRefused = false;
  private timer: NodeJS.Timeout | undefined;
  private hasEnded = false;

  constructor(
    private readonly consumer: Worker,
    private readonly solvers: Solvers,
    private readonly log: Logger,
  ) {}

  get fault(): string | null {
    return this.solverFault ?? this.redisFault;
  }

  onBrokenMachine(cause: string): void {
    if (this.solverFault !== null) return;
    this.solverFault = cause;
    this.log.error({ cause }, "taking no jobs until solver processes work again");
    void this.consumer.pause(true);
    this.selfTestLater();
  }

  onRefusal(cause: string): void {
    if (this.redisFault !== cause) this.log.error({ cause }, "waiting until Redis takes writes again");
    this.redisFault = cause;
    this.wasRefused = true;
    void this.consumer.pause(true);
  }

  /**
   * Redis may take a probe and still refuse other commands. So the first good probe only resumes the worker, and the
   * fault is cleared by the next, if nothing was refused in between.
   */
  onGoodProbe(): void {
    if (!this.wasRefused && this.redisFault !== null) {
      this.redisFault = null;
      this.log.info("Redis takes writes again");
    }
    if (this.wasRefused && this.solverFault === null) void this.consumer.resume();
    this.wasRefused = false;
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
  }

  private selfTestLater(): void {
    if (this.hasEnded) return;
    const onPassed = (): void => {
      this.solverFault = null;
      void this.consumer.resume();
      this.log.info("taking jobs again");
    };
    const test = (): Promise<void> => selfTest(this.solvers).then(onPassed, () => this.selfTestLater());
    this.timer = setTimeout(test, SELF_TEST_INTERVAL_MS);
  }
}
