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

/** Names the set of processes in which a pid means what it means here: one boot, and one pid namespace. */
export function pidSpace(): string {
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim();
    return `${boot}.${readlinkSync("/proc/self/ns/pid").replace(/\D/g, "")}`;
  } catch {
    return hostname();
  }
}

/** Tells a running process from others that have had its pid. Null if it has ended, even if nobody has reaped it. */
export function birthOf(pid: number): string | null {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return null;
  }
  try {
    // In a pid namespace with no /proc of its own, the numbers there are those of other processes.
    if (readlinkSync("/proc/self") !== String(process.pid)) return UNKNOWN_BIRTH;
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return /^[ZX]/.test(fields[0]) ? null : fields[START_TIME];
  } catch {
    return UNKNOWN_BIRTH;
  }
}

export const UNKNOWN_BIRTH = "0";

/** Among the fields of /proc/PID/stat after the name. */
const START_TIME = 19;
