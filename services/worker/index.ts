/** Workers: they claim jobs from a ledger, solve them in child processes, and commit the outcomes. */

export { localTransport } from "./local-transport.js";
export { RedisWorker } from "./redis-worker.js";
export { BrokenMachine } from "./self-test.js";
