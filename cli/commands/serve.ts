import { openSite, type SiteOptions, showCluster } from "../../services/monitor/index.js";
import { startScheduler } from "../../services/scheduler/index.js";
import { Cluster, type ClusterOptions, withDeadline } from "../../shared/protocol/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { checkRedisUrl } from "../options.js";
import { openLog } from "../terminal/log.js";
import { stopSignal, untilAborted } from "../terminal/signals.js";

const STOP_MS = 5000;

export async function serve(
  options: ClusterOptions & SiteOptions & { readonly logLevel: string },
): Promise<ExitStatus> {
  const signal = stopSignal();
  const log = openLog("monitor", options.logLevel);
  const redis = checkRedisUrl(options.redis);
  const site = await openSite(options, log);
  const cluster = await Cluster.open({ redis, prefix: options.prefix }, log);
  await showCluster(site, cluster);

  const stopped = untilAborted(signal);
  const starting = startScheduler({ cluster, url: redis, signal, log });
  if (await Promise.race([starting, stopped])) log.info({ redis: cluster.address }, "ready");

  await stopped;
  const closed = starting.then((scheduler) => scheduler.close());
  await withDeadline(closed, STOP_MS).catch(() => {});
  cluster.close();
  return EXIT.ok;
}
