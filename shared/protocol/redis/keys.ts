import { PROTOCOL_VERSION } from "../jobs.js";

export const DEFAULT_PREFIX = "achunify";

export const QUEUE_NAME = "jobs";

/** A run that nobody works on or follows leaves Redis after this long. */
export const RUN_LIFETIME_MS = 7 * 24 * 3600 * 1000;

/** The keys that all runs share. The braces keep every key, BullMQ's too, in one hash slot. */
export function sharedKeys(
  prefix: string,
): Readonly<Record<"root" | "tickets" | "runs" | "slots" | "workers" | "repair" | "probe", string>> {
  const root = `{${prefix}}`;
  return {
    root,
    /** BullMQ's prefix for the queue. Each protocol has its own, so no worker meets a ticket that it cannot use. */
    tickets: `${root}:${PROTOCOL_VERSION}`,
    /** A set of run ids. */
    runs: `${root}:runs`,
    /** A sorted set with a member for each solver slot of each worker, scored by when it lapses. */
    slots: `${root}:slots`,
    /** A hash from a worker's name to its last heartbeat. */
    workers: `${root}:workers`,
    /** Held for a moment by the worker that checks the queue against the ledgers. */
    repair: `${root}:repair`,
    /** Written and removed in one step, to see whether Redis takes writes. */
    probe: `${root}:probe`,
  };
}

export const RUN_KEYS = [
  /** A hash: who collects the run, its state, and its counters. */
  "meta",
  /** A hash from job id to job, for each job that is ready and not committed. */
  "pending",
  /** A list of the pending jobs that have no ticket yet. */
  "waiting",
  /** A set of the pending jobs that should have one. */
  "admitted",
  /** A hash of the accounts of split tasks, with fields such as `7:open`. */
  "accounts",
  /** A stream of deliveries that are not yet safe on the producer's disk. */
  "deliveries",
  /** A hash of the pieces of requests that are too large to send whole. */
  "parcels",
  /** Tells a producer that its run was purged, and not forgotten. */
  "purged",
  /** Written only by protocol 4. It is named here so that it goes when its run does. */
  "live",
] as const;

export type RunKeys = Readonly<Record<(typeof RUN_KEYS)[number], string>>;

export function runKeys(prefix: string, runId: string): RunKeys {
  return Object.fromEntries(RUN_KEYS.map((name) => [name, `{${prefix}}:run:${runId}:${name}`])) as RunKeys;
}
