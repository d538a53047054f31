import type { Cluster } from "./cluster.js";
import { LedgerDamaged, type Meta, type RedisLedger } from "./ledger.js";
import type { Heartbeat } from "./roster.js";
import { MAX_BACKLOG_BYTES } from "./scripts.js";

export interface RunStatus {
  readonly id: string;
  readonly name: string;
  /** `held` waits for a producer to take its results. `waiting` has no job, and needs one too. */
  readonly state: "running" | "held" | "waiting" | "solved" | "cancelled" | "damaged";
  /** Whether a producer is collecting it. */
  readonly followed: boolean;
  readonly cases: number;
  readonly solved: number;
  readonly pendingJobs: number;
  readonly backlogBytes: number;
  readonly cpuMs: number;
  readonly startedAt: string;
  readonly expiresInMs: number;
}

export interface ClusterStatus {
  readonly runs: readonly RunStatus[];
  readonly workers: readonly Heartbeat[];
}

/** A producer acknowledges every second. */
const SILENT_PRODUCER_MS = 5000;

/** Stands in for a record that cannot be read. */
const UNREADABLE = {
  name: "",
  state: "damaged",
  followedAt: 0,
  cases: 0,
  solved: 0,
  written: 0,
  saved: 0,
  cpuMs: 0,
  startedAt: "",
} as const;

export async function statusOf(cluster: Cluster): Promise<ClusterStatus> {
  const [[seconds], ledgers, workers] = await Promise.all([
    cluster.redis.time(),
    cluster.ledgers(),
    cluster.roster.workers(),
  ]);
  const runs = await Promise.all(ledgers.map((ledger) => runStatus(cluster, ledger, 1000 * Number(seconds))));
  return { runs: runs.filter((run) => run !== null), workers };
}

async function runStatus({ redis }: Cluster, ledger: RedisLedger, now: number): Promise<RunStatus | null> {
  const [meta, pendingJobs, expiresInMs] = await Promise.all([
    ledger.meta().catch((error) => (error instanceof LedgerDamaged ? UNREADABLE : Promise.reject(error))),
    redis.hlen(ledger.keys.pending),
    redis.pttl(ledger.keys.meta),
  ]);
  if (meta === null) return null;
  const { name, cases, solved, cpuMs, startedAt } = meta;
  const backlogBytes = meta.written - meta.saved;
  const state = stateOf(meta, pendingJobs, backlogBytes);
  const followed = now - meta.followedAt < SILENT_PRODUCER_MS;
  return {
    id: ledger.runId,
    name,
    state,
    followed,
    cases,
    solved,
    pendingJobs,
    backlogBytes,
    cpuMs,
    startedAt,
    expiresInMs,
  };
}

function stateOf(
  meta: Pick<Meta, "state" | "cases" | "solved">,
  pendingJobs: number,
  backlogBytes: number,
): RunStatus["state"] {
  if (meta.state !== "open") return meta.state;
  if (pendingJobs > 0) return backlogBytes >= MAX_BACKLOG_BYTES ? "held" : "running";
  return meta.solved >= meta.cases ? "solved" : "waiting";
}
