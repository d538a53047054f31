import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

/** Containers may share a host name and a pid, so this tells their processes apart. */
const TOKEN = Math.floor(Math.random() * 2 ** 32)
  .toString(16)
  .padStart(8, "0");

/** The name of this process in the `workers` of a row. */
export function thisWorker(): string {
  return `${hostname()}/${TOKEN}:${process.pid}`;
}

/** Names this boot and this pid namespace. Two processes can compare pids only if they have the same pid space. */
export function pidSpace(): string {
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim();
    return `${boot}.${readlinkSync("/proc/self/ns/pid").replace(/\D/g, "")}`;
  } catch {
    return hostname();
  }
}

/** The start time of a process, which tells it from earlier ones with its pid. Null if it has ended or is a zombie. */
export function birthOf(pid: number): string | null {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return null;
  }
  try {
    // In a pid namespace with no /proc of its own, /proc describes other processes.
    if (readlinkSync("/proc/self") !== String(process.pid)) return UNKNOWN_BIRTH;
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return /^[ZX]/.test(fields[0]) ? null : fields[START_TIME];
  } catch {
    return UNKNOWN_BIRTH;
  }
}

/** The process is running, but its start time cannot be read. */
export const UNKNOWN_BIRTH = "0";

/** An index among the fields of /proc/PID/stat that follow the name. */
const START_TIME = 19;
