import { InputError, placeAsText } from "../services/producer/index.js";
import { BrokenMachine } from "../services/worker/index.js";
import { LedgerDamaged, RedisUnavailable, redisAddress } from "../shared/protocol/index.js";
import { EXIT, Refusal } from "./exit.js";

/** Words the errors of the services for the user. */
export function refusalFor(error: unknown): Refusal {
  if (error instanceof RedisUnavailable || error instanceof LedgerDamaged || error instanceof BrokenMachine) {
    return new Refusal(EXIT.incomplete, error.message);
  }
  // By name, since the class would bring a web server with it.
  if (error instanceof Error && error.name === "SiteRefused") return new Refusal(EXIT.badInput, error.message);
  if (error instanceof InputError) {
    const [first, ...rest] = error.faults.flatMap((fault, index) => [
      `${index === 0 ? "" : "error: "}${placeAsText(fault)}: ${fault.message}`,
      ...(fault.excerpt ?? [])
        .concat(fault.hint === undefined ? [] : `hint: ${fault.hint}`)
        .map((line) => `    ${line}`),
    ]);
    return new Refusal(EXIT.badInput, first, rest);
  }
  const { message = String(error), stack = "", syscall } = error as NodeJS.ErrnoException;
  // A failed system call, such as a write to a full disk, is the machine's doing. Anything else is a bug.
  return new Refusal(EXIT.incomplete, message, syscall === undefined ? stack.split("\n").slice(1) : []);
}

/** Commander would quote a bad value, password and all, so the URL is checked here. */
export function checkRedisUrl(url: string): string {
  try {
    redisAddress(url);
    return url;
  } catch (error) {
    throw new Refusal(EXIT.badInput, (error as RangeError).message);
  }
}
