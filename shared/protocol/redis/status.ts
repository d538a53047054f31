import type { Cluster } from "./cluster.js";
import { DAMAGED_META, LedgerDamaged, type Meta, type RedisLedger } from "./ledger.js";
import { MAX_BACKLOG_BYTES } from "./quota.js";
import { type Heartbeat, whyNoWorker } from "./worker-registry.js";

/** The field names of these two types are those of `status --json` and /status.json. */
export interface RunStatus extends Pick<Meta, "name" | "cases" | "solved" | "cpuMs" | "startedAt"> {
  readonly id: string;
  /** Both `held` and `waiting` need a producer: `held` to collect a full backlog, and `waiting` to submit more jobs. */
  readonly state: "running" | "held" | "waiting" | "solved" | "cancelled" | "damaged" | "refused";
  /** Why the run cannot go on until someone acts. Null if it can. */
  readonly stall: string | null;
  /** Whether a producer is collecting the results. */
  readonly followed: boolean;
  readonly pendingJobs: number;
  readonly backlogBytes: number;
  readonly expiresInMs: number;
}

export interface ClusterStatus {
  readonly runs: readonly RunStatus[];
  readonly workers: readonly Heartbeat[];
  /** The write error: why Redis takes no writes. Null if it takes them. */
  readonly trouble: string | null;
}

/** A producer acknowledges every second, so after this long it counts as gone. */
const SILENT_PRODUCER_MS = 5000;

export async function statusOf(cluster: Cluster): Promise<ClusterStatus> {
  const [now, ledgers, workers] = await Promise.all([cluster.now(), cluster.ledgers(), cluster.registry.workers()]);
  const statuses = await Promise.all(ledgers.map((ledger) => runStatus(cluster, ledger, now, workers)));
  // The probe comes last, because its failure on a read-only node resets the connection.
  const writeError = await cluster.writeError();
  const runs = statuses
    .filter((run) => run !== null)
    .map((run) => (run.state === "running" ? { ...run, stall: writeError ?? run.stall } : run));
  return { runs, workers, trouble: writeError };
}

async function runStatus(
  { redis }: Cluster,
  ledger: RedisLedger,
  now: number,
  workers: readonly Heartbeat[],
): Promise<RunStatus | null> {
  const [meta, pendingJobs, expiresInMs] = await Promise.all([
    ledger.meta().catch((error) => (error instanceof LedgerDamaged ? DAMAGED_META : Promise.reject(error))),
    redis.hlen(ledger.keys.pending),
    redis.pttl(ledger.keys.meta),
  ]);
  if (meta === null) return null;
  const { name, cases, solved, cpuMs, startedAt } = meta;
  const backlogBytes = meta.written - meta.saved;
  const followed = now - meta.followedAt < SILENT_PRODUCER_MS;
  const state = stateOf(meta, pendingJobs, backlogBytes);
  const stall = stallOf(state, meta, followed, workers);
  const id = ledger.runId;
  return { id, name, state, stall, followed, cases, solved, pendingJobs, backlogBytes, cpuMs, startedAt, expiresInMs };
}

function stateOf(meta: Meta, pendingJobs: number, backlogBytes: number): RunStatus["state"] {
  if (meta.state !== "open") return meta.state;
  if (pendingJobs > 0) return backlogBytes >= (meta.backlogLimit || MAX_BACKLOG_BYTES) ? "held" : "running";
  return meta.solved >= meta.cases ? "solved" : "waiting";
}

function stallOf(
  state: RunStatus["state"],
  { protocol, cause }: Meta,
  hasProducer: boolean,
  workers: readonly Heartbeat[],
): string | null {
  if (state === "running") return whyNoWorker(workers, protocol);
  if (state === "refused") return `Redis refuses its results: ${cause}`;
  if (hasProducer || state === "solved" || state === "cancelled") return null;
  return state === "held"
    ? "its uncollected results fill its quota of Redis memory; resume collects them"
    : "some of its cases are not in Redis; resume submits them";
}
