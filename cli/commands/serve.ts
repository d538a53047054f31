import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { openSite, type SiteOptions, showCluster } from "../../services/monitor/index.js";
import { historyIn, type Runner, startScheduler } from "../../services/scheduler/index.js";
import { Cluster, type ClusterOptions, withDeadline } from "../../shared/protocol/index.js";
import { checkRedisUrl } from "../errors.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { openLog } from "../terminal/log.js";
import { stopSignal, untilAborted } from "../terminal/signals.js";

const MAIN = fileURLToPath(new URL("../main.js", import.meta.url));

const STOP_MS = 5000;

export async function serve(
  options: ClusterOptions & SiteOptions & { readonly logLevel: string },
): Promise<ExitStatus> {
  const signal = stopSignal();
  const log = openLog("monitor", options.logLevel);
  const redis = checkRedisUrl(options.redis);
  const site = await openSite(options, log);
  const cluster = await Cluster.open({ redis, prefix: options.prefix }, log);
  await showCluster(site, cluster, historyIn);

  const runner: Runner = async (args, venue) => {
    // The environment, unlike the command line, keeps the password out of sight.
    const env = {
      ...process.env,
      ACHUNIFY_REDIS_URL: venue === "workers" ? redis : "",
      ACHUNIFY_PREFIX: cluster.prefix,
    };
    const child = spawn(process.execPath, [MAIN, ...args], { env, stdio: ["ignore", "pipe", "pipe"] });
    const interrupt = (): boolean => child.kill("SIGTERM");
    signal.addEventListener("abort", interrupt);
    const texts = [child.stdout, child.stderr].map(async (stream) =>
      (await stream.setEncoding("utf8").toArray()).join(""),
    );
    const [[status], ...outputs] = await Promise.all([once(child, "close"), ...texts]);
    signal.removeEventListener("abort", interrupt);
    return { status, output: outputs.join("") };
  };
  const stopped = untilAborted(signal);
  const starting = startScheduler(cluster, runner, log);
  if (await Promise.race([starting, stopped])) log.info({ redis: cluster.address }, "ready");

  await stopped;
  await withDeadline(
    starting.then((scheduler) => scheduler.close()),
    STOP_MS,
  ).catch(() => {});
  cluster.close();
  return EXIT.ok;
}
