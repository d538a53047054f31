/** One tick, from its firing to its verdict. */

import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { Logger } from "pino";
import { type Cluster, causeOf, type Firing, whyNoWorker, withDeadline } from "../../shared/protocol/index.js";
import { idOfRunIn, MANIFEST_FILE } from "../../shared/runs/index.js";
import type { NewRun, ResumedRun } from "../producer/index.js";
import { baselineFor, folderAt, recordTick, tickIn } from "./history.js";
import type { TickMessage, TickResult } from "./tick-main.js";

export interface TickContext {
  readonly cluster: Cluster;
  /** Of the cluster, with its credentials. */
  readonly url: string;
  /** Interrupts the ticks in hand. */
  readonly signal: AbortSignal;
  readonly log: Logger;
}

const TICK_MAIN = fileURLToPath(new URL("./tick-main.js", import.meta.url));

/** Only the first is on the workers. */
const MAX_TRIES = 3;

const LOOK_MS = 2000;

/** Workers that are being restarted are back within this many looks. */
const LOOKS_WITHOUT_WORKERS = 5;

/**
 * BullMQ may deliver a tick twice, but its time names its folder: one that has a verdict is left alone, and one that
 * was begun is resumed. It throws only if `serve` is stopping, and BullMQ then hands it to the next.
 */
export async function carryOutTick(firing: Firing, isLastDelivery: boolean, context: TickContext): Promise<void> {
  const folder = folderAt(firing.out, firing.time);
  if (tickIn(folder).verdict !== "unfinished") return;
  const log = context.log.child({ schedule: firing.name, folder });
  const result = await resultOf(firing, folder, { ...context, log });
  const hasEnded = result.verdict !== "unfinished" && result.verdict !== "busy";
  if (!hasEnded && context.signal.aborted && !isLastDelivery) throw new Error("it was interrupted");
  const verdict = result.verdict === "unfinished" || result.verdict === "busy" ? "error" : result.verdict;
  try {
    recordTick({ isSound: false, ...result, folder, verdict });
  } catch (error) {
    log.error({ cause: (error as Error).message }, "the verdict of a tick could not be written");
  }
  log[verdict === "good" ? "info" : "error"]({ verdict }, "a tick ended");
}

async function resultOf({ suite, out }: Firing, folder: string, context: TickContext): Promise<TickResult> {
  const { cluster, url, signal, log } = context;
  const baseline = baselineFor(out, folder);
  let isLocal = (await lackOfWorkers(cluster)) !== null;
  log.info({ baseline }, "a tick began");
  for (let tries = 1; ; ) {
    const options = { redis: isLocal ? undefined : url, prefix: cluster.prefix, detach: false };
    const run = existsSync(join(folder, MANIFEST_FILE))
      ? { resume: folder, options, isLocal }
      : { suites: [suite], options: { ...options, out: folder, baseline }, isLocal };
    const result = await inOwnProcess(run, context);
    if (isLocal && result.verdict !== "busy") dropLedger(cluster, folder);
    if (signal.aborted) return result;
    if (result.verdict === "busy") {
      // The process of an earlier delivery is still at it.
      await setTimeout(LOOK_MS);
    } else if (result.verdict !== "unfinished" || tries++ === MAX_TRIES) return result;
    else {
      log.warn({ cause: result.summary.trim() }, "a tick goes on without the workers");
      isLocal = true;
    }
  }
}

/** The run goes in a message, which keeps the password out of sight. */
async function inOwnProcess(run: NewRun | ResumedRun, { cluster, signal, log }: TickContext): Promise<TickResult> {
  const child = fork(TICK_MAIN, { stdio: ["ignore", "ignore", "ignore", "ipc"] });
  const interrupt = (): boolean => child.kill("SIGTERM");
  let [looks, lack] = [0, null as string | null];
  const look = async (): Promise<void> => {
    const found = await lackOfWorkers(cluster);
    looks = found === null ? 0 : looks + 1;
    if (looks < LOOKS_WITHOUT_WORKERS) return;
    lack = found;
    interrupt();
  };
  const watch = run.isLocal ? undefined : setInterval(look, LOOK_MS);
  signal.addEventListener("abort", interrupt);
  child.send(run);
  const result = await new Promise<TickResult>((resolve) => {
    child.on("message", (message: TickMessage) => ("note" in message ? log.warn(message.note) : resolve(message)));
    child.on("error", (error) => resolve({ verdict: "unfinished", summary: `error: ${error.message}\n` }));
    child.once("close", () => resolve({ verdict: "unfinished", summary: "error: its process was killed\n" }));
  });
  clearInterval(watch);
  signal.removeEventListener("abort", interrupt);
  return result.verdict === "unfinished" && lack !== null ? { ...result, summary: lack } : result;
}

async function lackOfWorkers(cluster: Cluster): Promise<string | null> {
  return (await cluster.trouble()) ?? withDeadline(cluster.roster.workers(), LOOK_MS).then(whyNoWorker, causeOf);
}

/** If this fails, the ledger expires. */
function dropLedger(cluster: Cluster, folder: string): void {
  const id = idOfRunIn(folder);
  if (id !== undefined) cluster.purge(id, "producer").catch(() => {});
}
