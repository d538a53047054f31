import type { Logger } from "pino";
import {
  type Link,
  MemoryTransport,
  RedisTransport,
  type RunDescription,
  type Transport,
} from "../../../shared/protocol/index.js";
import { localWorker } from "../../worker/index.js";

/** A new ledger for the run: on the Redis if there is one, and otherwise in memory, with a worker of its own. */
export async function openTransport(
  link: Link | undefined,
  run: RunDescription,
  concurrency: number,
  log: Logger,
): Promise<Transport> {
  return link === undefined ? new MemoryTransport(localWorker(concurrency, log)) : RedisTransport.begin(link, run);
}
