import { hostname } from "node:os";

/** The name of this process in the `workers` of a row. */
export function thisWorker(): string {
  return `${hostname()}:${process.pid}`;
}
