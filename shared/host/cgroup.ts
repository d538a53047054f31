/** What the control group of this process allows. Node 20 sees only the host's cores. */

import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { posix } from "node:path";

const ROOT = "/sys/fs/cgroup";

/** For the worker or the producer itself. */
const RESERVE_BYTES = 200 * 2 ** 20;
const LEAST_SOLVER_BYTES = 64 * 2 ** 20;

/** A solver process may hold this much more than its allowance, in garbage. */
export const HEAP_SLACK = 1.25;

let solverBytes: number | undefined;

/** The most that one solver process can be allowed here; Infinity with no limit. */
export function mostSolverBytes(): number {
  if (solverBytes === undefined) {
    const limits = [...read("memory", "memory.max"), ...read("memory", "memory.limit_in_bytes")];
    const limit = Math.min(...limits.map(Number).filter((bytes) => bytes > 0 && bytes < totalmem()));
    solverBytes = Math.max(LEAST_SOLVER_BYTES, Math.floor((limit - RESERVE_BYTES) / HEAP_SLACK));
  }
  return solverBytes;
}

/** One solver process for each core, or as many as fit. Fewer with their full memory give the same rows anywhere. */
export function defaultConcurrency(memoryBytes: number): number {
  const periods = read("cpu", "cpu.cfs_period_us");
  const quotas = [
    ...read("cpu", "cpu.max").map((text) => text.split(" ")),
    ...read("cpu", "cpu.cfs_quota_us").map((quota, level) => [quota, periods[level]]),
  ];
  const cores = quotas.map(([quota, period]) => Math.ceil(Number(quota) / Number(period))).filter((count) => count > 0);
  return Math.max(1, Math.min(availableParallelism(), ...cores, Math.floor(mostSolverBytes() / memoryBytes)));
}

/** How many processes the kernel has killed for memory: in this group, or failing that on this machine. */
export function memoryKills(): number {
  const texts = [...read("memory", "memory.events"), ...read("memory", "memory.oom_control"), textOf("/proc/vmstat")];
  return Number(/^oom_kill (\d+)/m.exec(texts.join("\n"))?.[1] ?? 0);
}

/** The file in this group and in each above it, for either version of cgroups. In a container the root is the group. */
function read(controller: string, name: string): string[] {
  return (textOf("/proc/self/cgroup") ?? "").split("\n").flatMap((line) => {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (group === undefined || !(controllers === "" || controllers.split(",").includes(controller))) return [];
    const groups = [posix.normalize(group)];
    while (groups.at(-1) !== "/") groups.push(posix.dirname(groups[groups.length - 1]));
    return groups.flatMap((path) => textOf(posix.join(ROOT, controllers && controller, path, name)) ?? []);
  });
}

function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "latin1").trim();
  } catch {
    return undefined;
  }
}
