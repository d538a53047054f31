import { z } from "zod";
import { PROTOCOL_VERSION } from "../jobs.js";
import type { Connection } from "./connection.js";
import { sharedKeys } from "./keys.js";
import { EVEN_IF_FULL, Script } from "./script.js";

const heartbeatSchema = z.object({
  name: z.string(),
  version: z.string(),
  protocol: z.int(),
  slots: z.int().positive(),
  /** Jobs in hand, and jobs committed since it started. */
  busy: z.int(),
  jobs: z.int(),
  /** Why it takes no jobs, if it does not. */
  fault: z.string().nullable(),
  startedAt: z.string(),
});
export type Heartbeat = z.infer<typeof heartbeatSchema>;

/** Null if some worker takes the jobs of that protocol. */
export function whyNoWorker(workers: readonly Heartbeat[], protocol: number = PROTOCOL_VERSION): string | null {
  const fitting = workers.filter((worker) => worker.protocol === protocol);
  if (fitting.some(({ fault }) => fault === null)) return null;
  if (fitting.length > 0) return `no worker takes jobs: ${fitting[0].fault}`;
  if (protocol !== PROTOCOL_VERSION)
    return `its jobs are of protocol ${protocol}, which no worker speaks; resume it with this version of achunify`;
  if (workers.length === 0) return "no worker is running; start one with: achunify worker --redis URL";
  return `the workers speak protocol ${workers[0].protocol}, not ${protocol}; give them this version of achunify`;
}

export const HEARTBEAT_MS = 2000;

/** A worker that has been silent for this long counts as gone. */
const LAPSE_MS = 10_000;

/** Times are Redis's own, so the workers' clocks need not agree. A lapse of 0 takes the worker off. */
const BEAT = new Script(
  "beat",
  `
local slots, workers = unpack(KEYS)
local name, count, lapse, heartbeat = unpack(ARGV)
local now = redis.call('TIME')[1] * 1000
${EVEN_IF_FULL}
redis.call('HSET', workers, name, heartbeat)
for slot = 1, tonumber(count) do redis.call('ZADD', slots, now + lapse, name .. '#' .. slot) end
for _, member in ipairs(redis.call('ZRANGEBYSCORE', slots, '-inf', now)) do
  redis.call('ZREM', slots, member)
  redis.call('HDEL', workers, string.match(member, '^(.*)#') or member)
end
for _, key in ipairs(KEYS) do redis.call('PEXPIRE', key, ${LAPSE_MS}) end
`,
);

/** The live workers. */
export class Roster {
  private readonly keys: readonly [slots: string, workers: string];
  private readonly redis: Connection;

  constructor(redis: Connection, prefix: string) {
    this.redis = redis;
    this.keys = [sharedKeys(prefix).slots, sharedKeys(prefix).workers];
  }

  async beat(heartbeat: Heartbeat, lapseMs: number = LAPSE_MS): Promise<void> {
    await BEAT.run(this.redis, this.keys, [heartbeat.name, heartbeat.slots, lapseMs, JSON.stringify(heartbeat)]);
  }

  leave(heartbeat: Heartbeat): Promise<void> {
    return this.beat(heartbeat, 0);
  }

  slotCount(): Promise<number> {
    return this.redis.zcard(this.keys[0]);
  }

  /** A heartbeat that cannot be read is left out. */
  async workers(): Promise<Heartbeat[]> {
    const texts = await this.redis.hvals(this.keys[1]);
    return texts.flatMap((text) => readHeartbeat(text) ?? []).sort((a, b) => a.name.localeCompare(b.name));
  }
}

function readHeartbeat(text: string): Heartbeat | null {
  try {
    return heartbeatSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
