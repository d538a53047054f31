import type { Logger } from "pino";
import { type Link, RedisTransport, type RunDescription, type Transport } from "../../../shared/protocol/index.js";
import { localTransport } from "../../worker/index.js";

/** A new ledger for the run: on the Redis if there is one, and otherwise in memory, with a worker of its own. */
export async function openTransport(
  link: Link | undefined,
  run: RunDescription,
  concurrency: number,
  log: Logger,
): Promise<Transport> {
  return link === undefined ? localTransport(concurrency, log) : RedisTransport.begin(link, run);
}
