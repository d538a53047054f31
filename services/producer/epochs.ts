import type { Logger } from "pino";
import {
  LedgerDamaged,
  type Link,
  RedisTransport,
  RedisUnavailable,
  type Transport,
} from "../../shared/protocol/index.js";
import type { StoredRow } from "../../shared/runs/index.js";
import type { Suite } from "../../shared/suites/index.js";
import { produce, submitAll } from "./exchange/exchange.js";
import { readCheckpoint, removeCheckpoint } from "./folder/checkpoint.js";
import { CheckpointUnfit, recover } from "./folder/recovery.js";
import { FolderWriter, type HeldFolder } from "./folder/writer.js";

export interface Observer {
  /** Forget all rows so far: those on disk are about to be given again. */
  restart(): void;
  /** `isNew` is false for rows that were on disk already. */
  rows(rows: readonly StoredRow[], position: number, isNew: boolean): void;
}

export interface Conduct {
  readonly folder: HeldFolder;
  readonly suite: Suite;
  /** A Redis, or how to work without one. */
  readonly venue: Link | (() => Transport);
  /** Only submit. For a new folder. */
  readonly detach?: boolean;
  readonly observer: Observer;
  readonly signal: AbortSignal;
  readonly log: Logger;
}

/** A Redis that loses the run this often, with no row gained in between, is given up on. */
const MAX_FRUITLESS_EPOCHS = 5;

/**
 * Takes a folder from whatever it holds to finished, unless it is aborted or detached. A new run, a
 * resumed one and one whose ledger was lost all go this way: what is on disk says what is left.
 */
export async function conduct(run: Conduct): Promise<void> {
  let fruitless = 0;
  const observer: Observer = {
    restart: () => run.observer.restart(),
    rows(rows, position, isNew) {
      if (isNew) fruitless = 0;
      run.observer.rows(rows, position, isNew);
    },
  };
  for (;;) {
    try {
      return await conductEpoch({ ...run, observer });
    } catch (error) {
      if (!(error instanceof LedgerDamaged || error instanceof CheckpointUnfit)) throw error;
      if (++fruitless === MAX_FRUITLESS_EPOCHS)
        throw new RedisUnavailable(`Redis keeps losing the run: ${error.message}`);
      run.log.warn({ cause: error.message }, "submitting again what the folder lacks");
      removeCheckpoint(run.folder.path);
    }
  }
}

async function conductEpoch({ folder, suite, venue, detach, observer, signal, log }: Conduct): Promise<void> {
  const saved = typeof venue === "function" ? null : readCheckpoint(folder.path, suite.limitsHash);
  const adopted =
    saved === null || typeof venue === "function" ? null : await RedisTransport.adopt(venue, saved.cursor);
  const checkpoint = adopted === null ? null : saved;
  if (checkpoint === null) removeCheckpoint(folder.path);
  observer.restart();
  const recovery = recover(folder.path, suite, checkpoint, (rows, position) => observer.rows(rows, position, false));
  log.info({ cases: suite.caseCount, onDisk: recovery.caseCount, following: adopted !== null }, "started");
  const { name, startedAt } = folder.manifest;
  const description = { name, startedAt, cases: suite.caseCount, solved: recovery.caseCount };
  const transport =
    typeof venue === "function" ? venue() : (adopted ?? (await RedisTransport.begin(venue, description)));
  const store = new FolderWriter(folder, recovery, suite.limitsHash);
  const progress = checkpoint?.sweeps ?? [];
  try {
    if (transport.cursor !== null) store.sync({ cursor: transport.cursor, sweeps: progress });
    if (detach) return await submitAll(suite.entries(), transport, signal);
    const onRows = (rows: readonly StoredRow[], position: number): void => observer.rows(rows, position, true);
    await produce({ entries: suite.entries(), store, progress, transport, signal, onRows });
    if (!signal.aborted) await transport.erase();
  } catch (error) {
    // Whole rows are right whatever became of Redis. After a failed write, nothing more is written.
    if (error instanceof LedgerDamaged || error instanceof RedisUnavailable) store.sync();
    throw error;
  } finally {
    transport.close();
    store.close();
  }
}
