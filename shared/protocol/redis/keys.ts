/** The braces keep every key, BullMQ's too, in one hash slot. */
export const KEY_PREFIX = "{achunify}";

export const QUEUE_NAME = "jobs";

export interface RunKeys {
  /** A hash from job id to job, for each job that is ready and not committed. */
  readonly pending: string;
  /** A hash of the accounts of split tasks, with fields such as `7:open`. */
  readonly accounts: string;
  /** A stream of deliveries that are not yet safe on the producer's disk. */
  readonly deliveries: string;
}

export function keysOf(runId: string): RunKeys {
  const base = `${KEY_PREFIX}:run:${runId}`;
  return { pending: `${base}:pending`, accounts: `${base}:accounts`, deliveries: `${base}:deliveries` };
}
