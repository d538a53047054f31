import type { Cluster } from "./cluster.js";
import { LedgerDamaged, type Meta, type RedisLedger } from "./ledger.js";
import { MAX_BACKLOG_BYTES } from "./room.js";
import type { Heartbeat } from "./roster.js";
import { whyNoWorker } from "./roster.js";

export interface RunStatus {
  readonly id: string;
  readonly name: string;
  /** `held` waits for a producer to take its results. `waiting` has no job, and needs one too. */
  readonly state: "running" | "held" | "waiting" | "solved" | "cancelled" | "damaged" | "refused";
  /** What keeps it from going on, until someone acts. */
  readonly stall: string | null;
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
  /** Why Redis takes no writes, if it does not. */
  readonly trouble: string | null;
}

/** A producer acknowledges every second. */
const SILENT_PRODUCER_MS = 5000;

/** Stands in for a record that cannot be read. */
const UNREADABLE = {
  name: "",
  protocol: 0,
  cause: "",
  backlogLimit: 0,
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
  const [now, ledgers, workers] = await Promise.all([cluster.now(), cluster.ledgers(), cluster.roster.workers()]);
  const runs = (await Promise.all(ledgers.map((ledger) => runStatus(cluster, ledger, now, workers)))).filter(
    (run) => run !== null,
  );
  // A read-only node makes the connection start afresh, so this comes last.
  const trouble = await cluster.trouble();
  return {
    runs: runs.map((run) => (run.state === "running" ? { ...run, stall: trouble ?? run.stall } : run)),
    workers,
    trouble,
  };
}

async function runStatus(
  { redis }: Cluster,
  ledger: RedisLedger,
  now: number,
  workers: readonly Heartbeat[],
): Promise<RunStatus | null> {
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
    stall: stallOf(state, meta, followed, workers),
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
  meta: Pick<Meta, "state" | "cases" | "solved" | "backlogLimit">,
  pendingJobs: number,
  backlogBytes: number,
): RunStatus["state"] {
  if (meta.state !== "open") return meta.state;
  if (pendingJobs > 0) return backlogBytes >= (meta.backlogLimit || MAX_BACKLOG_BYTES) ? "held" : "running";
  return meta.solved >= meta.cases ? "solved" : "waiting";
}

function stallOf(
  state: RunStatus["state"],
  { protocol, cause }: Pick<Meta, "protocol" | "cause">,
  followed: boolean,
  workers: readonly Heartbeat[],
): string | null {
  if (state === "running") return whyNoWorker(workers, protocol);
  if (state === "refused") return `Redis refuses its results: ${cause}`;
  if (followed || state === "solved" || state === "cancelled") return null;
  return state === "held"
    ? "its results fill its share of Redis; resume collects them"
    : "resume submits the rest of it";
}
