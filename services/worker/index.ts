/** Jobs in, outcomes out. */
export { BrokenMachine } from "./canary.js";
export { localWorker } from "./local-worker.js";
export { RedisWorker } from "./redis-worker.js";
