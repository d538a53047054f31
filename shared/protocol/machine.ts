import { availableParallelism, cpus, totalmem } from "node:os";
import { z } from "zod";
import { readIfPossible } from "../host/index.js";

export const machineSchema = z.object({
  cpu: z.string(),
  cores: z.int(),
  memoryBytes: z.number(),
  platform: z.string(),
  node: z.string(),
  /** The commit of achunify, if it was built from a git checkout. */
  commit: z.string().nullable(),
});
export type Machine = z.infer<typeof machineSchema>;

/** The build writes this file at the top of dist. */
const COMMIT_FILE = new URL("../../commit.txt", import.meta.url);

let machine: Machine | undefined;

export function thisMachine(): Machine {
  machine ??= {
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    platform: `${process.platform}-${process.arch}`,
    node: process.version,
    commit: readIfPossible(COMMIT_FILE) || null,
  };
  return machine;
}

/** Times from machines of different kinds cannot be compared. */
export function kindOf({ cpu, platform, node }: Machine): string {
  return `${cpu}, ${platform}, Node ${node}`;
}
