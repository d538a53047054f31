import { type Cluster, LedgerDamaged, PROTOCOL_VERSION, sharedKeys } from "../../shared/protocol/index.js";

const REPAIR_INTERVAL_MS = 3000;

/** Counting tickets can miss a loss, so this often each ticket is looked up anyway. */
const FULL_CHECK_INTERVAL_MS = 30_000;

const FORGET_IF_EXPIRED = "if redis.call('EXISTS', KEYS[1]) == 0 then redis.call('SREM', KEYS[2], ARGV[1]) end";

/**
 * Gives a ticket to every admitted job that lacks one: its parent's worker or its producer died before
 * queueing it, or it failed on every attempt. Of all the workers that call this, one at a time does it.
 * While nothing is lost, that costs a few commands for each run.
 * Returns the other protocols that it found runs of.
 */
export async function repairQueue(cluster: Cluster): Promise<number[]> {
  const { repair, runs } = sharedKeys(cluster.prefix);
  const ledgers = await cluster.ledgers();
  if (ledgers.length === 0) return [];
  if ((await cluster.redis.set(`${repair}:${PROTOCOL_VERSION}`, "", "PX", REPAIR_INTERVAL_MS, "NX")) === null)
    return [];
  const isDue =
    (await cluster.redis.set(`${repair}:${PROTOCOL_VERSION}:full`, "", "PX", FULL_CHECK_INTERVAL_MS, "NX")) !== null;
  const ticketKey = isDue || (await cluster.lacksTickets(ledgers)) ? cluster.ticketKey : null;
  const foreign: number[] = [];
  for (const ledger of ledgers) {
    try {
      const meta = await ledger.meta();
      if (meta?.protocol === PROTOCOL_VERSION)
        await cluster.issueTickets(ledger.runId, await ledger.readmit(ticketKey));
      else if (meta === null) await cluster.redis.eval(FORGET_IF_EXPIRED, 2, ledger.keys.meta, runs, ledger.runId);
      else foreign.push(meta.protocol);
    } catch (error) {
      // The run's producer replaces a damaged ledger. The other runs still need their turn.
      if (!(error instanceof LedgerDamaged)) throw error;
    }
  }
  return foreign;
}
