/** `status`, `cancel` and `purge`: each makes one request to a Redis. */

import { counted, duration, grouped, printable } from "../../shared/cases/index.js";
import {
  Cluster,
  type ClusterOptions,
  causeOf,
  type Heartbeat,
  type RunStatus,
  statusOf,
  withDeadline,
} from "../../shared/protocol/index.js";
import { type TableColumn, tabulate } from "../../shared/reports/index.js";
import { badInput, CommandError, EXIT, type ExitStatus } from "../exit.js";
import { checkRedisUrl } from "../options.js";
import { openLog } from "../terminal/log.js";
import { print, terminalWidth } from "../terminal/streams.js";

export interface StatusOptions extends ClusterOptions {
  readonly json?: boolean;
  readonly format?: "text" | "json" | "jsonl";
}

const ANSWER_MS = 10_000;

const RUN_COLUMNS: readonly TableColumn<RunStatus>[] = [
  { title: "run", cell: (run) => run.id },
  { title: "name", maxWidth: 30, cell: (run) => run.name },
  { title: "state", cell: (run) => run.state },
  { title: "producer", cell: (run) => (run.followed ? "collecting" : "none") },
  { title: "solved", numeric: true, cell: (run) => `${grouped(run.solved)}/${grouped(run.cases)}` },
  { title: "jobs", numeric: true, cell: (run) => grouped(run.pendingJobs) },
  { title: "expires in", numeric: true, cell: (run) => (run.followed ? "" : duration(run.expiresInMs)) },
];

const WORKER_COLUMNS: readonly TableColumn<Heartbeat>[] = [
  { title: "worker", maxWidth: 60, cell: (worker) => worker.name },
  { title: "version", cell: (worker) => `${worker.version} (protocol ${worker.protocol})` },
  { title: "busy", numeric: true, cell: (worker) => `${worker.busy}/${worker.slots}` },
  { title: "jobs done", numeric: true, cell: (worker) => grouped(worker.jobs) },
  { title: "fault", maxWidth: 100, cell: (worker) => worker.fault ?? "" },
];

export async function status(runId: string | undefined, options: StatusOptions): Promise<ExitStatus> {
  const { runs: all, workers, trouble: writeError } = await ask(options, statusOf);
  const runs = all.filter(({ id }) => id === (runId ?? id));
  if (runId !== undefined && runs.length === 0) throw noSuchRun(runId);
  if (options.json || options.format !== "text") print(JSON.stringify({ runs, workers, trouble: writeError }));
  else {
    const stalls = runs.flatMap(({ id, stall }) =>
      stall === null || stall === writeError ? [] : `${id} is stalled: ${stall}`,
    );
    const notes = [writeError ?? [], stalls].flat().map(printable).join("\n");
    const sections = [section(RUN_COLUMNS, runs, "run"), section(WORKER_COLUMNS, workers, "worker"), notes];
    print(sections.filter(Boolean).join("\n\n"));
  }
  return EXIT.ok;
}

export async function cancel(runId: string, options: ClusterOptions): Promise<ExitStatus> {
  if (!(await ask(options, (cluster) => cluster.cancel(runId)))) throw noSuchRun(runId);
  print(`cancelled ${runId}; its results so far stay in Redis until they are collected or purged`);
  return EXIT.ok;
}

export async function purge(runId: string, options: ClusterOptions): Promise<ExitStatus> {
  if (!(await ask(options, (cluster) => cluster.purge(runId)))) throw noSuchRun(runId);
  print(`purged ${runId}`);
  return EXIT.ok;
}

export async function ask<Answer>(
  { redis, prefix }: ClusterOptions,
  request: (cluster: Cluster) => Promise<Answer>,
): Promise<Answer> {
  const cluster = await Cluster.open({ redis: checkRedisUrl(redis), prefix }, openLog("operator", "warn"));
  try {
    return await withDeadline(request(cluster), ANSWER_MS);
  } catch (error) {
    throw new CommandError(EXIT.incomplete, `Redis at ${cluster.address} failed: ${causeOf(error as Error)}`);
  } finally {
    cluster.close();
  }
}

export function section<Item>(columns: readonly TableColumn<Item>[], items: readonly Item[], noun: string): string {
  return items.length === 0 ? counted(0, noun) : tabulate(columns, items, terminalWidth()).join("\n");
}

function noSuchRun(runId: string): CommandError {
  return badInput(`there is no run ${runId} on this Redis; a run is removed once it is collected`);
}
