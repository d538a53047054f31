import type { Connection } from "./connection.js";
export type Argument = string | number | Buffer;

type Commands = Record<string, ((args: Argument[]) => Promise<unknown>) | undefined>;

/**
 * A full Redis refuses a script only if its first write could take memory. After this line, none is refused. It does
 * what the flag `allow-oom` does, on Redis 6 too.
 */
export const EVEN_IF_FULL = "redis.call('UNLINK', KEYS[1] .. ':nothing')";

/** A Lua script. ioredis sends its text once for each connection, and after that only its hash. */
export class Script {
  private readonly command: string;
  private readonly lua: string;

  constructor(name: string, lua: string) {
    this.command = `achunify:${name}`;
    this.lua = lua;
  }

  async run(redis: Connection, keys: readonly string[], args: readonly Argument[]): Promise<unknown> {
    const commands = redis as unknown as Commands;
    if (commands[this.command] === undefined) redis.defineCommand(this.command, { lua: this.lua });
    return commands[this.command]?.([keys.length, ...keys, ...args]);
  }
}
