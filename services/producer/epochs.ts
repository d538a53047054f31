import { counted, type RowCounts, sizeOfSet } from "../../shared/cases/index.js";
import { defaultConcurrency } from "../../shared/host/index.js";
import { LedgerDamaged, RedisTransport, RedisUnavailable } from "../../shared/protocol/index.js";
import type { CurrentCase } from "./exchange/collector.js";
import { exchangeJobs, submitAll } from "./exchange/exchange.js";
import { openTransport } from "./exchange/open-transport.js";
import { readCheckpoint, removeCheckpoint } from "./folder/checkpoint.js";
import { CheckpointUnfit, recover } from "./folder/recovery.js";
import { FolderWriter } from "./folder/writer.js";
import type { RunPlan } from "./plan/plan.js";
import type { RowGroup } from "./row-group.js";

export interface RowObserver {
  /** Says to forget all rows so far, because the rows on disk are about to be reported again. */
  restart(): void;
  onRows(group: RowGroup): void;
  onRowCounts(counts: RowCounts, sweeps: number): boolean;
  onWait?(currentCase: CurrentCase): void;
}

/** The producer gives up if Redis loses the run this many times with no new row in between. */
const MAX_FRUITLESS_EPOCHS = 5;

/**
 * Solves whatever the folder lacks, unless the run is aborted or detached. An epoch is the life of one ledger. If Redis
 * loses or damages the ledger, a new epoch begins from what is on disk, just as a new or a resumed run does.
 */
export async function fillFolder(plan: RunPlan, outer: RowObserver, signal: AbortSignal): Promise<void> {
  let fruitless = 0;
  const observer: RowObserver = {
    ...outer,
    onRowCounts(counts, sweeps) {
      fruitless = 0;
      return outer.onRowCounts(counts, sweeps);
    },
    onRows(group) {
      if (group.isNew) fruitless = 0;
      outer.onRows(group);
    },
  };
  for (;;) {
    try {
      return await runEpoch(plan, observer, signal);
    } catch (error) {
      if (!(error instanceof LedgerDamaged || error instanceof CheckpointUnfit)) throw error;
      if (++fruitless === MAX_FRUITLESS_EPOCHS)
        throw new RedisUnavailable(`Redis keeps losing the run: ${error.message}`);
      plan.log.warn({ cause: error.message }, "submitting again what the folder lacks");
      removeCheckpoint(plan.folder.path);
    }
  }
}

async function runEpoch(plan: RunPlan, observer: RowObserver, signal: AbortSignal): Promise<void> {
  const { folder, suite, link, options, log } = plan;
  const saved = link === undefined ? null : readCheckpoint(folder.path, suite.limitsHash);
  const adopted = saved === null || link === undefined ? null : await RedisTransport.adopt(link, saved.cursor);
  const checkpoint = adopted === null ? null : saved;
  if (checkpoint === null) removeCheckpoint(folder.path);
  observer.restart();
  const recovery = recover(folder.path, suite, checkpoint, observer.onRows);
  log.info({ cases: suite.caseCount, onDisk: recovery.caseCount, following: adopted !== null }, "started");
  const { name, startedAt } = folder.manifest;
  const description = {
    name,
    startedAt,
    cases: suite.caseCount,
    solved: recovery.caseCount,
    isDetached: options.detach,
  };
  // Timed cases must not compete for the machine.
  const concurrency =
    options.concurrency ?? (suite.timingSeed === undefined ? defaultConcurrency(suite.mostMemory) : 1);
  const transport = adopted ?? (await openTransport(link, description, concurrency, log));
  const store = new FolderWriter(folder, recovery, suite.limitsHash);
  const progress = checkpoint?.sweeps ?? [];
  try {
    if (transport.cursor !== null) store.sync({ cursor: transport.cursor, sweeps: progress });
    const onLargeSet = (id: string, count: string): void => log.warn({ id }, sizeOfSet(count, true));
    const [{ runOrder }, { rowsSoFar }] = [suite, recovery];
    const exchange = { ...observer, runOrder, rowsSoFar, store, progress, transport, signal, onLargeSet };
    if (options.detach) {
      const left = await submitAll(exchange);
      if (left > 0 && !signal.aborted)
        log.warn(`Redis has no room yet for ${counted(left, "problem")}; resume submits the rest`);
      return;
    }
    await exchangeJobs(exchange);
    if (signal.aborted) return;
    store.putInOrder();
    await transport.erase();
  } catch (error) {
    // Whole rows are right whatever became of Redis. After a failed write, nothing more is written.
    if (error instanceof LedgerDamaged || error instanceof RedisUnavailable) store.sync();
    throw error;
  } finally {
    transport.close();
    store.close();
  }
}
