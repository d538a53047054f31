/** How well one hard count spreads over workers. */

import { readFileSync } from "node:fs";
import { type TestCluster, withCluster, workerOf } from "./cluster.js";
import { ACHUNIFY, type Measurement, measureRun, scratch } from "./measure.js";
import { overlapping } from "./suites.js";

/** Its leaves overlap, so each cover needs a subsumption check. */
export const HARD = overlapping(7);

function count({ url }: TestCluster, problem: string): Measurement {
  return measureRun([scratch("hard.ach", problem), "--count", "--redis", url], "0,1");
}

export function onWorkers(workerCount: number, problem: string): Promise<Measurement> {
  return withCluster(workerCount, (cluster) => count(cluster, problem));
}

/** Times the two jobs of a case that cannot run beside any other: the first job, and the merge. */
export function measureSerialSteps(): Promise<string> {
  const withJobLog = (url: string): string[] => [...workerOf(ACHUNIFY)(url), "--log-level", "debug"];
  const measureJobs = (cluster: TestCluster): string => {
    count(cluster, HARD);
    const jobs = cluster.logs.flatMap(jobsIn);
    const timeOf = (some: readonly LoggedJob[]): number => some.reduce((sum, { ms }) => sum + ms, 0);
    const percentageOf = (wanted: string): string =>
      `${((100 * timeOf(jobs.filter(({ kind }) => kind === wanted))) / timeOf(jobs)).toFixed(1)}%`;
    return `of the time of ${jobs.length} jobs, the first has ${percentageOf("entries")} and the merge ${percentageOf("merge")}; target 5% each`;
  };
  return withCluster(2, measureJobs, withJobLog);
}

interface LoggedJob {
  readonly kind: string;
  readonly ms: number;
}

/** A worker with one slot commits each job before it claims the next. */
function jobsIn(log: string): LoggedJob[] {
  const jobs: LoggedJob[] = [];
  let claimedAt = 0;
  for (const line of readFileSync(log, "utf8").trim().split("\n")) {
    const { msg, time, kind } = JSON.parse(line);
    if (msg === "claimed") claimedAt = time;
    if (msg === "committed") jobs.push({ kind, ms: time - claimedAt });
  }
  return jobs;
}
