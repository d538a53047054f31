/** A worker's end of a ledger in Redis. It holds on to an outcome while Redis is in trouble. */
import { type Cluster, causeOf, isPassing, isRefusal, type Ledger, persist } from "../../shared/protocol/index.js";

/** Redis takes other writes, but not this commit. */
export class CommitRefused extends Error {}

const PATIENCE_MS = 120_000;
const TRIES_WHILE_WELL = 3;

export function patientLedger(cluster: Cluster, runId: string): Ledger {
  const ledger = cluster.ledger(runId);
  return {
    claim: (jobId) => ledger.claim(jobId),
    isPending: (jobId) => ledger.isPending(jobId),
    async commit(jobId, outcome) {
      let tries = 0;
      const onTrouble = async (cause: string): Promise<void> => {
        if ((await cluster.trouble()) === null && ++tries === TRIES_WHILE_WELL)
          throw new CommitRefused(`${cause} on a commit`);
      };
      try {
        return await persist(() => ledger.commit(jobId, outcome), { patienceMs: PATIENCE_MS, onTrouble });
      } catch (error) {
        if (!(error instanceof CommitRefused || (isRefusal(error) && !isPassing(error)))) throw error;
        const cause = error instanceof CommitRefused ? error.message : causeOf(error);
        await cluster.voidTickets(await ledger.refuse(cause));
        throw new CommitRefused(cause);
      }
    },
  };
}
