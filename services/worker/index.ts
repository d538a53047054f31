export { BrokenMachine } from "./canary.js";
export { LocalTransport } from "./local-transport.js";
export { RedisWorker, type WorkerOptions } from "./redis-worker.js";
