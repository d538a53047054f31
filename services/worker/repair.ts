import { type Cluster, LedgerDamaged, PROTOCOL_VERSION, sharedKeys } from "../../shared/protocol/index.js";

const REPAIR_INTERVAL_MS = 3000;

/** Counting the queue's items can miss a loss, so at this interval each item is looked up whatever the count is. */
const FULL_CHECK_INTERVAL_MS = 30_000;

const FORGET_IF_EXPIRED = "if redis.call('EXISTS', KEYS[1]) == 0 then redis.call('SREM', KEYS[2], ARGV[1]) end";

/**
 * Queues every admitted job that has no queue item. An item is missing if a worker or producer died between its commit
 * and adding the item, or if the item used up its retries. Every worker calls this, but in each interval only one does
 * the work: a few commands for each run, while nothing is lost. Returns the protocols of any runs of other versions.
 */
export async function repairQueue(cluster: Cluster): Promise<number[]> {
  const { repair, runs } = sharedKeys(cluster.prefix);
  const tryLock = async (key: string, ms: number): Promise<boolean> =>
    (await cluster.redis.set(key, "", "PX", ms, "NX")) !== null;
  const ledgers = await cluster.ledgers();
  if (ledgers.length === 0 || !(await tryLock(repair, REPAIR_INTERVAL_MS))) return [];
  const checksEachItem =
    (await tryLock(`${repair}:full`, FULL_CHECK_INTERVAL_MS)) || (await cluster.lacksItems(ledgers));
  const itemKeyPrefix = checksEachItem ? cluster.itemKeyPrefix : null;
  const otherProtocols: number[] = [];
  for (const ledger of ledgers) {
    try {
      const meta = await ledger.meta();
      if (meta?.protocol === PROTOCOL_VERSION) await cluster.enqueue(ledger.runId, await ledger.readmit(itemKeyPrefix));
      else if (meta === null) await cluster.redis.eval(FORGET_IF_EXPIRED, 2, ledger.keys.meta, runs, ledger.runId);
      else otherProtocols.push(meta.protocol);
    } catch (error) {
      // The run's producer replaces a damaged ledger. The other runs must still be checked.
      if (!(error instanceof LedgerDamaged)) throw error;
    }
  }
  return otherProtocols;
}
