import { openSite, type SiteOptions, showCluster } from "../../services/monitor/index.js";
import { Cluster, type ClusterOptions } from "../../shared/protocol/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { checkRedisUrl } from "../refusals.js";
import { openLog } from "../terminal/log.js";
import { stopSignal, untilAborted } from "../terminal/signals.js";

export async function serve(
  options: ClusterOptions & SiteOptions & { readonly logLevel: string },
): Promise<ExitStatus> {
  const signal = stopSignal();
  const log = openLog("monitor", options.logLevel);
  const redis = checkRedisUrl(options.redis);
  const site = await openSite(options, log);
  const cluster = await Cluster.open({ redis, prefix: options.prefix }, log);
  await showCluster(site, cluster);
  log.info({ redis: cluster.address }, "ready");
  await untilAborted(signal);
  cluster.close();
  return EXIT.ok;
}
