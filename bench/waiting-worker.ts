/** A real worker whose solvers only wait. Its arguments are a Redis URL, its slots, and the milliseconds of a job. */

import { setTimeout } from "node:timers/promises";
import { pino } from "pino";
import { RedisWorker } from "../services/worker/index.js";
import { type JobResult, perform } from "../services/worker/perform.js";
import { thisWorker, VERSION } from "../shared/host/index.js";
import type { Assignment } from "../shared/protocol/index.js";
import { BasisCache } from "../shared/solver/index.js";

const [redis, slots, jobMs] = process.argv.slice(2);
const workbench = { worker: thisWorker(), bases: new BasisCache(), onInspection(): void {} };

/** As with a real solver, the slice is over after one entry, and the others go back. */
async function wait({ job, ...rest }: Assignment): Promise<JobResult> {
  await setTimeout(Number(jobMs));
  const first = job.kind === "entries" ? { ...job, lines: job.lines.slice(0, 1) } : job;
  const result = perform({ ...rest, job: first }, workbench);
  if (result.output.rows !== undefined) result.output.rows.counts.cpuMs = Number(jobMs);
  return result;
}

await RedisWorker.start({
  redis,
  concurrency: Number(slots),
  version: VERSION,
  solvers: { perform: wait, close(): void {} },
  log: pino(process.stderr),
});
