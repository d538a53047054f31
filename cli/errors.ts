import { FolderChanged } from "../services/producer/index.js";
import { BrokenMachine } from "../services/worker/index.js";
import { InputError, placeAsText } from "../shared/files/index.js";
import { LedgerDamaged, RedisUnavailable } from "../shared/protocol/index.js";
import { NothingToPlot } from "../shared/reports/index.js";
import { badInput, CommandError, EXIT } from "./exit.js";

/** Turns any error into a message for the user and an exit status. */
export function asCommandError(error: unknown): CommandError {
  if (error instanceof CommandError) return error;
  if ([RedisUnavailable, LedgerDamaged, BrokenMachine, FolderChanged].some((kind) => error instanceof kind)) {
    return new CommandError(EXIT.incomplete, (error as Error).message);
  }
  if (error instanceof NothingToPlot) return badInput(error.message);
  // Checked by name, since importing the class would load the web server.
  if (error instanceof Error && error.name === "SiteRefused") return badInput(error.message);
  if (error instanceof InputError) {
    const [first, ...rest] = error.faults.flatMap((fault, index) => [
      `${index === 0 ? "" : "error: "}${placeAsText(fault)}: ${fault.message}`,
      ...(fault.excerpt ?? [])
        .concat(fault.hint === undefined ? [] : `hint: ${fault.hint}`)
        .map((line) => `    ${line}`),
    ]);
    return badInput(first, rest);
  }
  const { message = String(error), stack = "", syscall } = error as NodeJS.ErrnoException;
  // A failed system call, such as a write to a full disk, needs no stack trace. Anything else is a bug.
  return new CommandError(EXIT.incomplete, message, syscall === undefined ? stack.split("\n").slice(1) : []);
}
