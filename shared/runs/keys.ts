import { createHash } from "node:crypto";
import type { StoredRow } from "./format.js";

/** Tells a case from the others of its run. */
export function caseKey({ engine, kappa, id }: Pick<StoredRow, "engine" | "kappa" | "id">): string {
  return `${engine} ${kappa} ${id}`;
}

/** Stands for a unifier's text in a set, in twenty bytes however long that is. */
export function digestOf(text: string): string {
  return createHash("sha1").update(text).digest("binary");
}
