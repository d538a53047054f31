/** Connects to a Redis in any of its deployments: one address, a Sentinel group, or any node of a Redis Cluster. */

import { isIP } from "node:net";
import type { Redis, Cluster as RedisCluster, RedisOptions } from "ioredis";
import type { Logger } from "pino";
import { parseRedisUrl, type RedisUrl } from "../../options/index.js";
import { isTransient, RedisUnavailable } from "./errors.js";
import { withDeadline } from "./retry.js";

export type Connection = Redis | RedisCluster;

type Clients = { readonly Redis: typeof Redis; readonly Cluster: typeof RedisCluster };

const CONNECT_TIMEOUT_MS = 5000;
const MAX_RETRY_DELAY_MS = 1000;

/** A connection that gives no answer for this long counts as dead. BullMQ blocks for 10 s at most. */
const SILENT_SOCKET_MS = 30_000;

/** Fails fast at the start. Once connected, it reconnects for ever, and commands wait. */
export async function connect(url: string, log: Logger): Promise<Connection> {
  return new Dialler(parseRedisUrl(url), await import("ioredis"), log).dial();
}

class Dialler {
  private connection: Connection | undefined;
  private isEstablished = false;
  private failure: Error | undefined;
  private redialledAt = -Infinity;

  constructor(
    private readonly url: RedisUrl,
    private readonly ioredis: Clients,
    private readonly log: Logger,
  ) {}

  async dial(): Promise<Connection> {
    const { group, address } = this.url;
    try {
      const connection = await withDeadline(
        group === null ? this.dialNode() : this.dialGroup(group),
        CONNECT_TIMEOUT_MS,
      );
      this.isEstablished = true;
      return connection;
    } catch (error) {
      this.connection?.disconnect();
      if (error instanceof RedisUnavailable) throw error;
      const cause: NodeJS.ErrnoException = this.failure ?? (error as Error);
      throw new RedisUnavailable(`cannot reach Redis at ${address}: ${cause.message || cause.code}`);
    }
  }

  private async dialNode(): Promise<Connection> {
    const { nodes, address } = this.url;
    const node = await this.open(new this.ioredis.Redis({ ...this.options(), ...nodes[0] }));
    // Unlike INFO, no ACL can deny HELLO. A proxy may not know the command.
    const greeting = await node.hello().catch((): unknown[] => []);
    const mode = greeting[greeting.indexOf("mode") + 1];
    if (mode === "sentinel") {
      const { host } = new URL(address);
      const groups = (await node.call("SENTINEL", "MASTERS").catch(() => [])) as string[][];
      const form = `${address.split(":")[0]}+sentinel://${host}/${groups[0]?.[1] ?? "NAME"}`;
      throw new RedisUnavailable(`${address} is a Sentinel; name its group, as in ${form}`);
    }
    // A cluster of one node is used as a plain server: it owns every hash slot, and may give an unreachable address.
    if (mode !== "cluster" || /^cluster_known_nodes:1\s/m.test(await node.cluster("INFO"))) return node;
    node.disconnect();
    const { retryStrategy: _, ...redisOptions } = this.options();
    const options = { lazyConnect: true, clusterRetryStrategy: this.retryDelay, retryDelayOnMoved: 20, redisOptions };
    return this.open(new this.ioredis.Cluster([...nodes], options));
  }

  /** Most Sentinels have no password. If they ask for one, they get `?sentinelPassword=`, or the URL's password. */
  private async dialGroup(name: string): Promise<Connection> {
    const { nodes, usesTls, username, password } = this.url;
    const options: RedisOptions = {
      ...this.options(),
      name,
      sentinels: [...nodes],
      sentinelRetryStrategy: this.retryDelay,
      sentinelCommandTimeout: 1000,
      connectTimeout: 2000,
      failoverDetector: true,
      enableTLSForSentinelMode: usesTls,
      sentinelTLS: this.tls(),
    };
    const { Redis } = this.ioredis;
    return this.open(new Redis(options)).catch((error: Error) => {
      if (password === "" || !/NOAUTH/.test(`${this.failure ?? error}`)) throw error;
      return this.open(new Redis({ sentinelUsername: username || undefined, sentinelPassword: password, ...options }));
    });
  }

  private options(): RedisOptions {
    const { username, password, database, query } = this.url;
    const { family, db = database, ...others } = query;
    return {
      username: username || undefined,
      password: password || undefined,
      ...others,
      family: Number(family ?? 0),
      db: Number(db ?? 0),
      tls: this.tls(),
      lazyConnect: true,
      socketTimeout: SILENT_SOCKET_MS,
      // The check needs INFO. It can be left out, since commands that a loading server refuses are retried.
      enableReadyCheck: false,
      // BullMQ's workers need this.
      maxRetriesPerRequest: null,
      // A command that makes Redis drop the connection would otherwise be sent again for ever.
      autoResendUnfulfilledCommands: false,
      retryStrategy: this.retryDelay,
      reconnectOnError: this.wantsRedial,
    };
  }

  /** Node sends no server name (SNI) unless it is told to. An IP address is not allowed as a server name. */
  private tls(): { servername: string | undefined } | undefined {
    const [{ host }] = this.url.nodes;
    return this.url.usesTls ? { servername: isIP(host) === 0 ? host : undefined } : undefined;
  }

  private async open<Opened extends Connection>(connection: Opened): Promise<Opened> {
    this.connection?.disconnect();
    this.connection = connection;
    this.failure = undefined;
    const redis = this.url.address;
    connection.on("error", (error: Error) => {
      if (this.isEstablished && this.failure === undefined)
        this.log.warn({ redis, cause: error.message }, "lost Redis; retrying");
      this.failure ??= error;
    });
    connection.on("ready", () => {
      if (!this.isEstablished || this.failure === undefined) return;
      this.log.warn({ redis }, "Redis is back");
      this.failure = undefined;
    });
    await connection.connect();
    await connection.ping().catch((error: Error) => (isTransient(error) ? undefined : Promise.reject(error)));
    if (this.failure !== undefined) throw this.failure;
    return connection;
  }

  private readonly retryDelay = (attempt: number): number | null =>
    this.isEstablished ? Math.min(100 * attempt, MAX_RETRY_DELAY_MS) : null;

  /** After a failover behind one address, only a new connection leads to the new primary. */
  private readonly wantsRedial = (error: Error): boolean => {
    if (!error.message.includes("READONLY") || performance.now() - this.redialledAt < MAX_RETRY_DELAY_MS) return false;
    this.redialledAt = performance.now();
    return true;
  };
}
