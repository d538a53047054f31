import { createHash } from "node:crypto";
import type { StoredRow } from "./format.js";

/** Identifies a case within its run. */
export function caseKey({ engine, kappa, id }: Pick<StoredRow, "engine" | "kappa" | "id">): string {
  return `${engine} ${kappa} ${id}`;
}

/** Identifies a sweep within its run. */
export function sweepKey({ engine, id }: Pick<StoredRow, "engine" | "id">): string {
  return `${engine} ${id}`;
}

/** Sets of unifiers hold these twenty bytes in place of each unifier's text, which can be very long. */
export function digestOf(text: string): string {
  return createHash("sha1").update(text).digest("binary");
}
