import type { Transport } from "../../shared/protocol/index.js";
import { Collector } from "./collector.js";
import type { StoredRow } from "./folder/format.js";
import type { FolderWriter } from "./folder/writer.js";
import { Submitter } from "./submitter.js";
import type { Suite } from "./suites/suite.js";

export interface Production {
  readonly suite: Suite;
  readonly folder: FolderWriter;
  readonly transport: Transport;
  readonly signal: AbortSignal;
  /** Receives the rows of each problem on each engine, and their place in the suite. */
  onRows(rows: readonly StoredRow[], position: number): void;
}

/** The most tasks that are open at once. It bounds memory, here and in Redis. */
const WINDOW = 20_000;

/** The longest spell of submitting between two of collecting. */
const SUBMIT_SPELL_MS = 100;

const WAIT_MS = 250;
const SYNC_INTERVAL_MS = 1000;

/** Runs a suite to its end, and finishes its folder. If it fails or is aborted, the folder stays unfinished. */
export async function produce({ suite, folder, transport, signal, onRows }: Production): Promise<void> {
  const collector = new Collector(folder, onRows);
  const submitter = new Submitter(transport);
  const entries = suite.entries()[Symbol.iterator]();
  let exhausted = false;
  const hasRoom = (): boolean => !exhausted && collector.openCount < WINDOW;
  let syncedAt = performance.now();

  const submitForASpell = async (): Promise<void> => {
    // A sweep's later tasks follow one that hit a limit, so they are too slow to share a batch.
    for (const { task, options } of collector.orders.splice(0)) {
      await submitter.add(task, options);
      await submitter.flush();
    }
    for (const end = performance.now() + SUBMIT_SPELL_MS; hasRoom() && performance.now() < end && !signal.aborted; ) {
      const next = entries.next();
      if (next.done) exhausted = true;
      else collector.begin(next.value);
      for (const { task, options } of collector.orders.splice(0)) await submitter.add(task, options);
    }
    await submitter.flush();
  };

  for (await submitForASpell(); !exhausted || collector.openCount > 0; await submitForASpell()) {
    const deliveries = await transport.collect(hasRoom() ? 0 : WAIT_MS);
    signal.throwIfAborted();
    for (const delivery of deliveries) collector.receive(delivery);
    if (performance.now() - syncedAt < SYNC_INTERVAL_MS) continue;
    folder.sync();
    await transport.acknowledge();
    syncedAt = performance.now();
  }
  folder.finish();
}
