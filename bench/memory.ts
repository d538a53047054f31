import { decide } from "../library/solving.js";
import { sharedKeys } from "../shared/protocol/index.js";
import { peaksBelow, redisCpuSeconds, redisFigure, withCluster } from "./cluster.js";
import { measureRun, SEED, scratch } from "./measure.js";
import { denseProblems, MILLION, smallSuite } from "./suites.js";

export const MEMORY_RUNS: Readonly<Record<string, () => string>> = {
  "memory-100k": () => smallSuite(100_000),
  "memory-1m": () => smallSuite(1_000_000),
  "memory-unifiers": () => scratch("million.ach", MILLION),
};

/** The peak memory of each process in a run through two workers, and the CPU time that a job costs Redis. */
export function measureMemory(suite: string): Promise<string> {
  return withCluster(2, async ({ url, redis, workers }) => {
    const { seconds, peakMegabytes = 0 } = measureRun([suite, "--redis", url], "0,1");
    const peaks = workers.map(({ pid }) => peaksBelow(pid));
    const [worker, solver] = [0, 1].map((depth) => Math.max(...peaks.map((own) => own[depth] ?? 0)));
    const inRedis = (await redisFigure(redis, "used_memory_peak")) / 2 ** 20;
    const cpuSeconds = await redisCpuSeconds(redis);
    // BullMQ's id counter is the number of jobs that were queued.
    const jobs = Number(await redis.get(`${sharedKeys("achunify").queuePrefix}:jobs:id`));
    const sizes = Object.entries({ producer: peakMegabytes, worker, solver, Redis: inRedis }).map(
      ([name, size]) => `${name} ${size.toFixed(0)} MB`,
    );
    return `${seconds.toFixed(1)} s; ${sizes.join(", ")}; ${jobs} jobs at ${((1000 * cpuSeconds) / jobs).toFixed(2)} ms of Redis CPU`;
  });
}

/** The resident size of this process after each tenth of 20,000 decisions, many of which need Z3. */
export async function measureDecidingMemory(): Promise<string> {
  const sizes: string[] = [];
  for (const [index, problem] of denseProblems(SEED, 20_000, 0).entries()) {
    await decide(problem, { kappa: 30, timeoutMs: 1000 });
    if (index % 2000 === 1999) sizes.push((process.memoryUsage.rss() / 2 ** 20).toFixed(0));
  }
  return `${sizes.join(", ")} MB`;
}
