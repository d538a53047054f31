import type { Logger } from "pino";
import type { RunOptions } from "../../../shared/options/index.js";
import { Cluster, DEFAULT_PATIENCE_MS, type Link } from "../../../shared/protocol/index.js";
import type { Suite } from "../../../shared/suites/index.js";
import type { HeldFolder } from "../folder/writer.js";

/** A run that is ready for its first job: the suite is checked, the folder is held, and any Redis has answered. */
export interface RunPlan {
  readonly folder: HeldFolder;
  readonly suite: Suite;
  /** Undefined with no Redis. */
  readonly link: Link | undefined;
  readonly options: RunOptions;
  /** It names the run in each record. */
  readonly log: Logger;
}

/** Undefined with no Redis. */
export async function linkTo(
  { redis, prefix, patience }: RunOptions,
  runId: string,
  log: Logger,
): Promise<Link | undefined> {
  if (redis === undefined) return undefined;
  const cluster = await Cluster.open({ redis, prefix }, log);
  return { cluster, runId, patienceMs: patience ?? DEFAULT_PATIENCE_MS, log };
}
