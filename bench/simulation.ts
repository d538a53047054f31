/** A large cluster on one machine: real workers, queue, ledger and producer, with solvers that only wait. */

import { fileURLToPath } from "node:url";
import { redisCpuSeconds, withCluster } from "./cluster.js";
import { measureRun, scratch, verdict } from "./measure.js";

const WORKERS = 5;
const JOB_MS = 500;
const JOBS_PER_SLOT = 120;

const WAITING_WORKER = fileURLToPath(new URL("./waiting-worker.js", import.meta.url));

/** Reports the fraction of the run, from the producer's start to its exit, for which a slot is busy. */
export function simulate(slots: number, target: number): Promise<string> {
  const jobs = slots * JOBS_PER_SLOT;
  const suite = scratch("waits.ach", "x =? a\n".repeat(jobs));
  const worker = (url: string): string[] => [process.execPath, WAITING_WORKER, url, `${slots / WORKERS}`, `${JOB_MS}`];
  return withCluster(
    WORKERS,
    async ({ url, redis }) => {
      const { seconds, cpuSeconds = 0, answer } = measureRun([suite, "--redis", url], "0,1");
      if (answer !== `${jobs}`) throw new Error(`${jobs} cases gave ${answer} unifiers`);
      const busy = (JOBS_PER_SLOT * JOB_MS) / 1000 / seconds;
      const perJob = (cpu: number): string => `${((1000 * cpu) / jobs).toFixed(2)} ms`;
      const costs = `a job costs Redis ${perJob(await redisCpuSeconds(redis))} and the producer ${perJob(cpuSeconds)}`;
      return `${slots} slots, busy for ${busy.toFixed(3)} of the run; ${costs}; ${verdict(target, busy >= target)}`;
    },
    worker,
  );
}
