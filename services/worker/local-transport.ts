import type { Logger } from "pino";
import { MemoryTransport, type Transport } from "../../shared/protocol/index.js";
import { processJob } from "./process-job.js";
import { SolverPool } from "./solver-pool.js";

/** For a run with no Redis: a ledger in memory, and a worker that starts its solver processes as they are needed. */
export function localTransport(concurrency: number, log: Logger): Transport {
  const pool = new SolverPool();
  const close = (): void => pool.close();
  return new MemoryTransport({ concurrency, process: (id, ledger) => processJob(id, ledger, pool, log), close });
}
