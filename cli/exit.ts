import type { Verdict } from "../shared/runs/index.js";

export const EXIT = {
  /** Every case answered as expected. */
  ok: 0,
  /** A failed expectation or check. */
  failed: 1,
  badInput: 2,
  /** Some case has no full answer, or Redis cannot be reached. */
  incomplete: 3,
} as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

export const EXIT_FOR: Readonly<Record<Verdict, ExitStatus>> = {
  good: EXIT.ok,
  failed: EXIT.failed,
  incomplete: EXIT.incomplete,
};

/** Ends a command with a message for the user. */
export class CommandError extends Error {
  constructor(
    readonly status: ExitStatus,
    message: string,
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}

export function badInput(message: string, details?: readonly string[]): CommandError {
  return new CommandError(EXIT.badInput, message, details);
}

/** Exits at once: a client that is still trying to reach Redis must not hold the process. */
export function exit(status: ExitStatus): never {
  process.exit(status);
}
