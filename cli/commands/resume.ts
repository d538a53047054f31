import { type Limits, reopen } from "../../services/producer/index.js";
import { overlay, type RunOptions } from "../../shared/options/index.js";
import { Summary } from "../../shared/reports/index.js";
import { RunFolder } from "../../shared/runs/index.js";
import type { ExitStatus } from "../exit.js";
import { openLog } from "../terminal/log.js";
import { conclude, follow, linkTo } from "./follow.js";

export interface ResumeOptions extends Limits, Pick<RunOptions, "redis" | "prefix" | "patience" | "concurrency"> {
  readonly retry?: boolean;
  readonly suite?: readonly string[];
  readonly logLevel: string;
}

export async function resume(path: string, given: ResumeOptions): Promise<ExitStatus> {
  const { limit, timeout, memory, redis, prefix, patience, concurrency } = given;
  const retry = given.retry || [limit, timeout, memory].some((value) => value !== undefined);
  const stored = new RunFolder(path);
  if (stored.manifest.finished && !retry) return recall(stored);
  const { suite, recorded, hold } = reopen(stored, { limit, timeout, memory }, given.suite);
  // The recorded address has no credentials, so it is never used to connect.
  const options = overlay(
    suite.options,
    { ...recorded, redis: undefined },
    { redis: redis || undefined, prefix, patience, concurrency },
  );
  const log = openLog("producer", given.logLevel).child({ run: stored.manifest.id });
  if (options.redis === undefined && recorded.redis !== undefined && !stored.manifest.finished) {
    log.warn(
      `the run began on ${recorded.redis}, but with no --redis it goes on here; achunify purge ${stored.manifest.id} drops it there`,
    );
  }
  const link = await linkTo(options, stored.manifest.id, log);
  return follow({ folder: hold(retry), suite, link, concurrency: options.concurrency, log });
}

/** There is nothing to do but to give the run's verdict again. */
function recall(folder: RunFolder): ExitStatus {
  const summary = new Summary(folder.manifest.caseCount);
  const engines = new Set<string>();
  let position = 0;
  for (const rows of folder.sweeps()) {
    summary.add(rows, position++);
    engines.add(rows[0].engine);
  }
  return conclude(folder.path, summary, engines.size > 1);
}
