import type { Logger } from "pino";
import { thisWorker } from "../../shared/host/index.js";
import {
  type Admission,
  type Assignment,
  type Ledger,
  NO_OUTPUT,
  type Outcome,
  OutcomeBuilder,
} from "../../shared/protocol/index.js";
import { NO_FINDINGS } from "../../shared/solver/index.js";
import { checkSolvers } from "./canary.js";
import type { JobResult } from "./perform.js";
import type { SolverPool } from "./solver-pool.js";

/** How many jobs the tasks that a batch did not reach are spread over. */
const SPREAD = 4;

/** A process may die through no fault of its task, so a task is blamed only after this many deaths. */
const MAX_CRASHES = 3;

/** How often a worker looks whether the job in hand was cancelled, or done by another. */
const WATCH_MS = 1000;

/** Claims, solves and commits one job. Returns what to queue next, or null if the job was not pending. */
export async function processJob(id: string, ledger: Ledger, pool: SolverPool, log: Logger): Promise<Admission | null> {
  const assignment = await ledger.claim(id);
  if (assignment === null) return null;
  const { job } = assignment;
  log.debug({ job: id, kind: job.kind }, "claimed");
  const unwanted = new AbortController();
  const look = (): Promise<unknown> =>
    ledger.isPending(id).then(
      (pending) => pending || unwanted.abort(),
      () => {},
    );
  const watch = setInterval(look, WATCH_MS);
  try {
    const outcome = outcomeOf(assignment, await performDespiteCrashes(assignment, pool, unwanted.signal, log));
    const admission = await ledger.commit(id, outcome);
    log.debug(
      { job: id, kind: job.kind, children: outcome.children.length },
      admission === null ? "dropped" : "committed",
    );
    return admission;
  } catch (error) {
    if (!unwanted.signal.aborted) throw error;
    log.debug({ job: id, kind: job.kind }, "dropped");
    return null;
  } finally {
    clearInterval(watch);
  }
}

async function performDespiteCrashes(
  assignment: Assignment,
  pool: SolverPool,
  signal: AbortSignal,
  log: Logger,
): Promise<JobResult> {
  const { job } = assignment;
  for (let crashes = 1; ; crashes++) {
    const result = await pool.perform(assignment, signal);
    if (!("crash" in result)) return result;
    log.warn({ job: job.id, ...result.crash }, "a solver process died");
    await checkSolvers(pool);
    // With nothing done, the batch is spread over smaller ones, until the culprit stands alone.
    if (job.kind === "batch" && job.tasks.length > 1) return { slices: [], output: NO_OUTPUT };
    if (crashes === MAX_CRASHES || result.crash.status !== "error") {
      const findings = { ...NO_FINDINGS, stop: result.crash };
      return { slices: [{ findings, lines: 0, shares: [], candidates: null }], output: NO_OUTPUT };
    }
  }
}

function outcomeOf({ job, progress }: Assignment, { slices, output }: JobResult): Outcome {
  const builder = new OutcomeBuilder(job.id);
  const tasks = job.kind === "batch" ? job.tasks : [job.task];
  for (const [index, slice] of slices.entries())
    builder.addSlice(
      tasks[index],
      job.settings,
      slice,
      job.kind === "branch",
      job.kind === "merge" ? progress : undefined,
    );
  if (job.kind === "batch") {
    const size = Math.ceil((tasks.length - slices.length) / SPREAD);
    for (let from = slices.length; from < tasks.length; from += size) {
      builder.addBatch(tasks.slice(from, from + size), job.settings);
    }
  }
  return builder.build(thisWorker(), output);
}
