import type { Redis } from "ioredis";
import type { Logger } from "pino";
import { redisAddress } from "../../options/index.js";

const CONNECT_TIMEOUT_MS = 5000;
const MAX_RETRY_DELAY_MS = 1000;

/** A connection that owes an answer for this long is dead. BullMQ blocks for 10 s at most. */
const SILENT_SOCKET_MS = 30_000;

/** Redis cannot be reached, or is not fit for use. The message holds no credential. */
export class RedisUnavailable extends Error {}

/** Fails fast at the start. Once connected, it reconnects for ever, and commands wait. */
export async function connect(url: string, log: Logger): Promise<Redis> {
  const address = redisAddress(url);
  const { Redis } = await import("ioredis");
  let established = false;
  let failure: Error | undefined;
  const redis = new Redis(url, {
    lazyConnect: true,
    socketTimeout: SILENT_SOCKET_MS,
    // BullMQ's workers need this.
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => (established ? Math.min(100 * attempt, MAX_RETRY_DELAY_MS) : null),
  });
  redis.on("error", (error: Error) => {
    if (established && failure === undefined)
      log.warn({ redis: address, cause: error.message }, "lost Redis; retrying");
    failure ??= error;
  });
  redis.on("ready", () => {
    if (!established) return;
    log.warn({ redis: address }, "Redis is back");
    failure = undefined;
  });
  try {
    const greeting = redis.connect().then(() => redis.info("memory"));
    const memory = await withDeadline(greeting, CONNECT_TIMEOUT_MS);
    if (failure !== undefined) throw failure;
    checkEviction(memory, address);
  } catch (error) {
    redis.disconnect();
    if (error instanceof RedisUnavailable) throw error;
    const cause: NodeJS.ErrnoException = failure ?? (error as Error);
    throw new RedisUnavailable(`cannot reach Redis at ${address}: ${cause.message || cause.code}`);
  }
  established = true;
  return redis;
}

/** Rejects if the work has not settled in time. The work itself goes on. */
export function withDeadline<Result>(work: Promise<Result>, ms: number): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer within ${ms / 1000} s`)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function checkEviction(memoryInfo: string, address: string): void {
  const policy = /^maxmemory_policy:(\S+)/m.exec(memoryInfo)?.[1] ?? "noeviction";
  if (policy === "noeviction") return;
  throw new RedisUnavailable(
    `Redis at ${address} may evict jobs (maxmemory-policy is ${policy}); run: CONFIG SET maxmemory-policy noeviction`,
  );
}
