import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { Redis } from "ioredis";
import { ACHUNIFY, scratch } from "./measure.js";

export interface TestCluster {
  readonly url: string;
  readonly redis: Redis;
  readonly workers: readonly ChildProcess[];
  /** The file that has the log of each worker. */
  readonly logs: readonly string[];
}

/** Whatever happens to the benchmark, its servers end by themselves after this long. */
const LIFETIME = "1h";

export function workerOf(achunify: readonly string[]): (url: string) => string[] {
  return (url) => [...achunify, "worker", "--redis", url, "--concurrency", "1"];
}

/** A Redis with AOF on a free loopback port, and workers of one solver process each. */
export async function withCluster<Result>(
  workerCount: number,
  work: (cluster: TestCluster) => Promise<Result> | Result,
  workerCommand: (url: string) => readonly string[] = workerOf(ACHUNIFY),
): Promise<Result> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  const url = `redis://127.0.0.1:${port}`;
  const storage = ["--save", "", "--appendonly", "yes", "--dir", scratch(""), "--appendfilename", `${port}.aof`];
  const server = start(
    ["redis-server", "--bind", "127.0.0.1", "--port", String(port), ...storage],
    scratch("redis.log"),
  );
  const redis = new Redis(url, { retryStrategy: () => 50, maxRetriesPerRequest: 100 }).on("error", () => {});
  const logs = Array.from({ length: workerCount }, (_, index) => scratch(`worker-${index}.log`));
  const workers: ChildProcess[] = [];
  try {
    await redis.ping();
    for (const log of logs) workers.push(start(workerCommand(url), log));
    // A worker's first line says that it is ready.
    while (logs.some((log, index) => statSync(log).size === 0 && workers[index].exitCode === null))
      await setTimeout(20);
    return await work({ url, redis, workers, logs });
  } finally {
    redis.disconnect();
    for (const child of [...workers, server]) if (child.kill()) await once(child, "exit");
  }
}

function start(command: readonly string[], log: string): ChildProcess {
  const descriptor = openSync(log, "w");
  const child = spawn("timeout", [LIFETIME, ...command], { stdio: ["ignore", "ignore", descriptor] });
  closeSync(descriptor);
  return child;
}

export async function redisFigure(redis: Redis, name: string): Promise<number> {
  return Number(new RegExp(`^${name}[:=]([\\d.]+)`, "m").exec(await redis.info("everything"))?.[1]);
}

export async function redisCpuSeconds(redis: Redis): Promise<number> {
  return (await redisFigure(redis, "used_cpu_user")) + (await redisFigure(redis, "used_cpu_sys"));
}

/** The peak resident sizes, in megabytes, of a process's child, of that child's child, and so on. */
export function peaksBelow(pid: number | undefined): number[] {
  const child = Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8"), 10);
  if (Number.isNaN(child)) return [];
  return [
    Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${child}/status`, "utf8"))?.[1]) / 1024,
    ...peaksBelow(child),
  ];
}
