import type { Connection } from "./connection.js";

export type Argument = string | number | Buffer;

type Commands = Record<string, ((args: Argument[]) => Promise<unknown>) | undefined>;

/**
 * A full Redis refuses a script only if the script's first write could take memory. This line is a first write that
 * takes none, so the rest of the script runs. The flag `allow-oom` would do the same, but Redis 6 lacks it.
 */
export const EVEN_IF_FULL = "redis.call('UNLINK', KEYS[1] .. ':nothing')";

/** Defines `now()`, in milliseconds by the clock of Redis. So the clocks of producers and workers need not agree. */
export const DEFINE_NOW =
  "local function now() local time = redis.call('TIME'); return time[1] * 1000 + math.floor(time[2] / 1000) end";

let scriptCount = 0;

export type Script = (redis: Connection, keys: readonly string[], args: readonly Argument[]) => Promise<unknown>;

/** ioredis sends the text of a script once for each connection, and after that only its hash. */
export function luaScript(lua: string): Script {
  const command = `achunify:${scriptCount++}`;
  return async (redis, keys, args) => {
    const commands = redis as unknown as Commands;
    if (commands[command] === undefined) redis.defineCommand(command, { lua });
    return commands[command]?.([keys.length, ...keys, ...args]);
  };
}
