import type { StoredRow } from "./folder/format.js";

/** Where the results of a run go. */
export interface Store {
  /** Takes gzip members, and returns the offset that spans into them start from. */
  addUnifiers(members: Uint8Array): number;
  /** The rows of one problem on one engine, and their place in the suite. */
  addRows(position: number, rows: readonly StoredRow[]): void;
  /** Makes all that was added durable. */
  sync(): void;
  finish(): void;
}
