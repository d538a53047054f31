import { type Cluster, LedgerDamaged, PROTOCOL_VERSION, sharedKeys } from "../../shared/protocol/index.js";

const REPAIR_INTERVAL_MS = 3000;

const FORGET_IF_EXPIRED = "if redis.call('EXISTS', KEYS[1]) == 0 then redis.call('SREM', KEYS[2], ARGV[1]) end";

/**
 * Gives a ticket to every admitted job that lacks one: its parent's worker or its producer died before
 * queueing it, or it failed on every attempt. Of all the workers that call this, one at a time does it.
 * Returns the other protocols that it found runs of.
 */
export async function repairQueue(cluster: Cluster): Promise<number[]> {
  const { repair, runs } = sharedKeys(cluster.prefix);
  const ledgers = await cluster.ledgers();
  if (ledgers.length === 0) return [];
  if ((await cluster.redis.set(`${repair}:${PROTOCOL_VERSION}`, "", "PX", REPAIR_INTERVAL_MS, "NX")) === null)
    return [];
  const foreign: number[] = [];
  for (const ledger of ledgers) {
    try {
      const meta = await ledger.meta();
      if (meta?.protocol === PROTOCOL_VERSION) await cluster.issueTickets(ledger.runId, await ledger.readmit());
      else if (meta === null) await cluster.redis.eval(FORGET_IF_EXPIRED, 2, ledger.keys.meta, runs, ledger.runId);
      else foreign.push(meta.protocol);
    } catch (error) {
      // The run's producer replaces a damaged ledger. The other runs still need their turn.
      if (!(error instanceof LedgerDamaged)) throw error;
    }
  }
  return foreign;
}
