import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Logger } from "pino";
import {
  type CaseOptions,
  checkSuite,
  disagreements,
  FolderWriter,
  newManifest,
  overlay,
  placeAsText,
  produce,
  RedisTransport,
  RunFolder,
  type RunOptions,
  type Suite,
} from "../../services/producer/index.js";
import { LocalTransport } from "../../services/worker/index.js";
import type { Transport } from "../../shared/protocol/index.js";
import { EXIT, type ExitStatus, Refusal } from "../exit.js";
import { checkRedisUrl } from "../refusals.js";
import { openLog } from "../terminal/log.js";
import { showProgress } from "../terminal/progress.js";
import { stopSignal } from "../terminal/signals.js";
import { printIfRead, terminalWidth, warn } from "../terminal/streams.js";
import { Summary } from "../terminal/summary.js";
import { counted, printable } from "../terminal/text.js";
import { VERSION } from "../version.js";

export type RunCommandOptions = Partial<CaseOptions> & RunOptions & { readonly logLevel: string };

const MAX_DISAGREEMENTS_SHOWN = 20;

export async function run(files: readonly string[], given: RunCommandOptions): Promise<ExitStatus> {
  const start = performance.now();
  const { out, force, redis, concurrency, logLevel, ...overrides } = given;
  const suite = checkSuite(files, overrides);
  for (const doubt of suite.doubts) warn(printable(`warning: ${placeAsText(doubt)}: ${doubt.message}`));
  // An empty ACHUNIFY_REDIS_URL is as good as none.
  const options = overlay(suite.options, { out, force, concurrency, redis: redis ? checkRedisUrl(redis) : undefined });
  const manifest = newManifest(suite, { ...overrides, ...options }, VERSION);
  const path =
    options.out ?? join("runs", `${suite.name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40)}-${manifest.id}`);
  FolderWriter.checkVacant(path, options.force ?? false);
  const log = openLog("producer", logLevel).child({ run: manifest.id });
  const transport =
    options.redis === undefined
      ? new LocalTransport(options.concurrency ?? availableParallelism(), log)
      : await RedisTransport.open(options.redis, manifest.id, log);
  let summary: Summary;
  try {
    summary = await follow(suite, new FolderWriter(path, manifest), transport, log);
  } finally {
    await transport.close();
  }
  printIfRead(summary.lines(performance.now() - start, terminalWidth()).join("\n"));
  const agrees = !suite.comparesEngines || checkAgreement(new RunFolder(path));
  printIfRead(`run folder: ${printable(path)}`);
  return agrees ? summary.exitStatus : EXIT.failed;
}

async function follow(suite: Suite, folder: FolderWriter, transport: Transport, log: Logger): Promise<Summary> {
  const summary = new Summary(suite.caseCount);
  const signal = stopSignal();
  const progress = await showProgress(suite.caseCount, log);
  log.info({ cases: suite.caseCount }, "started");
  try {
    await produce({
      entries: suite.entries(),
      store: folder,
      transport,
      signal,
      onRows(rows, position) {
        summary.add(rows, position);
        progress.advance(rows.length);
      },
    });
  } finally {
    progress.stop();
  }
  if (signal.aborted) {
    throw new Refusal(EXIT.incomplete, `interrupted; the cases that had finished are in ${folder.path}`);
  }
  folder.close();
  log.info("finished");
  return summary;
}

function checkAgreement(folder: RunFolder): boolean {
  let problems = 0;
  for (const message of disagreements(folder))
    if (problems++ < MAX_DISAGREEMENTS_SHOWN) printIfRead(printable(message));
  printIfRead(
    problems === 0
      ? "the engines agree wherever both answered"
      : `the engines disagree on ${counted(problems, "problem")}`,
  );
  return problems === 0;
}
