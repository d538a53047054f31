import type { StoredRow } from "../../shared/runs/index.js";

/** Adjacent rows of one sweep, as they reach the disk or are found there. */
export interface RowGroup {
  readonly rows: readonly StoredRow[];
  readonly position: number;
  /** False if the rows of larger κ are still to come. */
  readonly isLast: boolean;
  /** False if they were on disk already. */
  readonly isNew: boolean;
}
