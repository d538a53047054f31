/** What can be wrong with a Redis, how that is worded, and how long it is borne. */

import { setTimeout } from "node:timers/promises";
import { afterAwake } from "../../host/index.js";

/** Redis cannot be reached, or is not fit for use. The message holds no credential. */
export class RedisUnavailable extends Error {}

class NoAnswer extends Error {}

export const UNREACHABLE = "Redis cannot be reached";

/** What may end by itself. Redis 6 puts the code of a script's error in the middle of its message. */
const PASSING: readonly (readonly [RegExp, string])[] = [
  [/\bOOM\b/, "Redis is full (OOM); collect or purge its runs, or raise maxmemory"],
  [/\b(READONLY|UNBLOCKED|MASTERDOWN)\b/, "this Redis node is a read-only replica (READONLY)"],
  [/\bNOREPLICAS\b/, "Redis refuses writes while it has too few replicas (NOREPLICAS)"],
  [/\bMISCONF\b/, "Redis refuses writes, since it cannot save to its disk (MISCONF)"],
  [/\bLOADING\b/, "Redis is loading its data (LOADING)"],
  [/\bBUSY\b/, "Redis is busy with a long script (BUSY)"],
  [/\b(CLUSTERDOWN|TRYAGAIN|Cluster redirections)\b/, "the Redis Cluster does not serve our slot (CLUSTERDOWN)"],
  [/connection close|Connection is closed/, "Redis drops the connection"],
];

const FIRST_PAUSE_MS = 50;
const MAX_PAUSE_MS = 1000;
const SILENCE_MS = 4000;

export function isPassing({ message }: Error): boolean {
  return PASSING.some(([pattern]) => pattern.test(message));
}

/** Whether Redis itself answered with an error. */
export function isRefusal(error: unknown): error is Error {
  return error instanceof Error && error.name === "ReplyError";
}

export function isFull({ message }: Error): boolean {
  return PASSING[0][0].test(message);
}

export function causeOf(error: Error): string {
  if (error instanceof NoAnswer) return `Redis gives ${error.message}`;
  const known = PASSING.find(([pattern]) => pattern.test(error.message));
  return known?.[1] ?? `Redis refuses a command: ${error.message.replace(/ script: \w+.*/, "").slice(0, 200)}`;
}

/** Rejects if the work has not settled in time. The work itself goes on. */
export function withDeadline<Result>(work: Promise<Result>, ms: number): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = afterAwake(ms, () => reject(new NoAnswer(`no answer within ${ms / 1000} s`)));
    work.then(resolve, reject).finally(cancel);
  });
}

export interface Persistence {
  readonly patienceMs: number;
  /** Told of each failure, and of a long silence. It may throw, to end the tries. */
  onTrouble(cause: string): void | Promise<void>;
}

/** Tries a request that is safe to repeat, with growing pauses, for as long as its failure may pass. */
export async function persist<Result>(
  request: () => Promise<Result>,
  { patienceMs, onTrouble }: Persistence,
): Promise<Result> {
  let failure: Error | undefined;
  let isWanted = true;
  const tries = async (): Promise<Result> => {
    for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS)) {
      const answer = request();
      try {
        return await withDeadline(answer, SILENCE_MS).catch(async (error: Error) => {
          if (!(error instanceof NoAnswer)) throw error;
          await onTrouble(causeOf(error));
          return answer;
        });
      } catch (error) {
        failure = error as Error;
        if (!isWanted || !isPassing(failure)) throw error;
        await onTrouble(causeOf(failure));
        await setTimeout(pauseMs);
        if (!isWanted) throw error;
      }
    }
  };
  try {
    return await withDeadline(tries(), patienceMs);
  } catch (error) {
    throw error instanceof NoAnswer ? (failure ?? error) : error;
  } finally {
    isWanted = false;
  }
}
