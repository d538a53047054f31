import type { SiteOptions } from "../../services/monitor/index.js";
import { RedisWorker } from "../../services/worker/index.js";
import { defaultConcurrency } from "../../shared/host/index.js";
import { DEFAULT_CASE_OPTIONS } from "../../shared/options/index.js";
import type { ClusterOptions } from "../../shared/protocol/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { checkRedisUrl } from "../options.js";
import { openLog } from "../terminal/log.js";
import { stopSignal, untilAborted } from "../terminal/signals.js";

export interface WorkerCommandOptions extends ClusterOptions, Omit<SiteOptions, "port"> {
  readonly concurrency?: number;
  readonly lock?: number;
  readonly port?: number;
  readonly logLevel: string;
}

export async function worker(options: WorkerCommandOptions): Promise<ExitStatus> {
  const { redis, prefix, concurrency = defaultConcurrency(DEFAULT_CASE_OPTIONS.memory), lock: lockMs, port } = options;
  const stopped = untilAborted(stopSignal());
  const log = openLog("worker", options.logLevel);
  // The port is taken first, so that a worker that cannot listen exits before it takes a job.
  const monitor = port === undefined ? undefined : await import("../../services/monitor/index.js");
  const site = port === undefined ? undefined : await monitor?.openSite({ ...options, port }, log);
  const running = await RedisWorker.start({ redis: checkRedisUrl(redis), prefix, concurrency, lockMs, log, stopped });
  if (site !== undefined) monitor?.showWorker(site, running.cluster, () => running.heartbeat);
  await stopped;
  await running.stop();
  return EXIT.ok;
}
