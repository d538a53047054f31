/** The CPU and memory limits of this process's control group. Node 20 itself reports only the host's cores. */

import { availableParallelism, totalmem } from "node:os";
import { posix } from "node:path";
import { readIfPossible } from "./read.js";

const ROOT = "/sys/fs/cgroup";

/** Memory set aside for the worker or the producer that starts the solver processes. */
const RESERVE_BYTES = 200 * 2 ** 20;
const LEAST_SOLVER_BYTES = 64 * 2 ** 20;

/** A solver process's heap may be this many times its memory limit, to leave space for garbage. */
export const HEAP_SLACK = 1.25;

let solverBytes: number | undefined;

/** The highest memory limit that one solver process can have in this control group. It may be Infinity. */
export function mostSolverBytes(): number {
  if (solverBytes === undefined) {
    const limits = [...read("memory", "memory.max"), ...read("memory", "memory.limit_in_bytes")];
    const limit = Math.min(...limits.map(Number).filter((bytes) => bytes > 0 && bytes < totalmem()));
    solverBytes = Math.max(LEAST_SOLVER_BYTES, Math.floor((limit - RESERVE_BYTES) / HEAP_SLACK));
  }
  return solverBytes;
}

/** One solver process for each core, or fewer if memory is short. Giving each less memory would change the rows. */
export function defaultConcurrency(memoryBytes: number): number {
  const periods = read("cpu", "cpu.cfs_period_us");
  const quotas = [
    ...read("cpu", "cpu.max").map((text) => text.split(" ")),
    ...read("cpu", "cpu.cfs_quota_us").map((quota, level) => [quota, periods[level]]),
  ];
  const cores = quotas.map(([quota, period]) => Math.ceil(Number(quota) / Number(period))).filter((count) => count > 0);
  return Math.max(1, Math.min(availableParallelism(), ...cores, Math.floor(mostSolverBytes() / memoryBytes)));
}

/** How many processes the kernel's OOM killer has ended in this group, or on this machine if the group does not say. */
export function memoryKills(): number {
  const texts = [...read("memory", "memory.events"), ...read("memory", "memory.oom_control"), textOf("/proc/vmstat")];
  return Number(/^oom_kill (\d+)/m.exec(texts.join("\n"))?.[1] ?? 0);
}

/** Reads a file of this group and of each ancestor, under cgroups v1 or v2. In a container, the group is the root. */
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
  return readIfPossible(path, "latin1")?.trim();
}
