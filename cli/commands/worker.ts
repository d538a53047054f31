import { availableParallelism } from "node:os";
import { startWorker } from "../../services/worker/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { checkRedisUrl } from "../refusals.js";
import { openLog } from "../terminal/log.js";
import { stopSignal, untilAborted } from "../terminal/signals.js";

export interface WorkerCommandOptions {
  readonly redis: string;
  readonly concurrency?: number;
  readonly logLevel: string;
}

export async function worker({ redis, concurrency, logLevel }: WorkerCommandOptions): Promise<ExitStatus> {
  const signal = stopSignal();
  const running = await startWorker({
    redis: checkRedisUrl(redis),
    concurrency: concurrency ?? availableParallelism(),
    log: openLog("worker", logLevel),
  });
  await untilAborted(signal);
  await running.stop();
  return EXIT.ok;
}
