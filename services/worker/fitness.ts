import type { Logger } from "pino";
import { checkSolvers } from "./canary.js";
import type { Solvers } from "./solver-pool.js";

/** What can be told to take no jobs for a while. */
export interface Intake {
  pause(): void;
  resume(): void;
}

const SOLVER_CHECK_MS = 10_000;

/**
 * Keeps a worker from taking jobs while its solver processes or its Redis fail. BullMQ would ask a Redis that refuses
 * it again at once, and without end.
 */
export class Fitness {
  private ofSolvers: string | null = null;
  private ofRedis: string | null = null;
  /** Whether Redis has refused something since the last check. */
  private wasRefused = false;
  private timer: NodeJS.Timeout | undefined;
  private hasEnded = false;
  private readonly intake: Intake;
  private readonly solvers: Solvers;
  private readonly log: Logger;

  constructor(intake: Intake, solvers: Solvers, log: Logger) {
    this.intake = intake;
    this.solvers = solvers;
    this.log = log;
  }

  get fault(): string | null {
    return this.ofSolvers ?? this.ofRedis;
  }

  onBrokenMachine(cause: string): void {
    if (this.ofSolvers !== null) return;
    this.ofSolvers = cause;
    this.log.error({ cause }, "taking no jobs until solver processes work again");
    this.intake.pause();
    this.checkSolversLater();
  }

  onRefusal(cause: string): void {
    if (this.ofRedis !== cause) this.log.error({ cause }, "waiting until Redis takes writes again");
    this.ofRedis = cause;
    this.wasRefused = true;
    this.intake.pause();
  }

  /** A probe can pass while some other command fails. So the fault stands until a spell of taking jobs has gone well. */
  onRedisCheck(trouble: string | null): void {
    if (trouble !== null) {
      this.onRefusal(trouble);
      return;
    }
    if (!this.wasRefused && this.ofRedis !== null) {
      this.ofRedis = null;
      this.log.info("Redis takes writes again");
    }
    if (this.wasRefused && this.ofSolvers === null) this.intake.resume();
    this.wasRefused = false;
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
  }

  private checkSolversLater(): void {
    if (this.hasEnded) return;
    const onMended = (): void => {
      this.ofSolvers = null;
      this.intake.resume();
      this.log.info("taking jobs again");
    };
    this.timer = setTimeout(
      () => checkSolvers(this.solvers).then(onMended, () => this.checkSolversLater()),
      SOLVER_CHECK_MS,
    );
  }
}
