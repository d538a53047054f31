import type { Logger } from "pino";
import type { LocalWorker } from "../../shared/protocol/index.js";
import { processJob } from "./process-job.js";
import { SolverPool } from "./solver-pool.js";

/** The worker of a run with no Redis. It starts its solver processes as they are needed. */
export function localWorker(concurrency: number, log: Logger): LocalWorker {
  const pool = new SolverPool();
  return { concurrency, process: (id, ledger) => processJob(id, ledger, pool, log), close: () => pool.close() };
}
