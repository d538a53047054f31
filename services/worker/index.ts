export { LocalTransport } from "./local-transport.js";
export { type RunningWorker, startWorker, type WorkerOptions } from "./redis-worker.js";
