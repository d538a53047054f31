/** A real worker whose solvers only wait. Its arguments are a Redis URL, its slots, and the milliseconds of a job. */

import { setTimeout } from "node:timers/promises";
import { pino } from "pino";
import { RedisWorker } from "../services/worker/index.js";
import { type JobResult, Solver } from "../services/worker/perform.js";
import { thisWorker } from "../shared/host/index.js";
import type { Assignment } from "../shared/protocol/index.js";

const [redis, slots, jobMs] = process.argv.slice(2);
const solver = new Solver(thisWorker(), () => {});

let solved: JobResult | undefined;

/** All entries are equal, so one result serves for all. As with a real solver, the slice ends after one long entry. */
async function wait({ job, ...rest }: Assignment): Promise<JobResult> {
  await setTimeout(Number(jobMs));
  if (job.kind !== "entries") throw new Error("the simulation has no other jobs");
  solved ??= solver.perform({ ...rest, job: { ...job, lines: job.lines.slice(0, 1) } });
  const { rows, ...output } = solved.output;
  const counts = rows && { ...rows.counts, cpuMs: Number(jobMs) };
  return { slices: [], output: { ...output, rows: rows && counts && { ...rows, firstSweep: job.firstSweep, counts } } };
}

await RedisWorker.start({
  redis,
  concurrency: Number(slots),
  solvers: { perform: wait, close(): void {} },
  log: pino(process.stderr),
});
