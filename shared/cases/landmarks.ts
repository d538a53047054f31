import type { Row } from "./row.js";

/** What a sweep shows about one problem, among the κ that it was run at. */
export interface Landmarks {
  readonly id: string;
  readonly engine: string;
  readonly leastUnifiable: number | null;
  /** From here on the count is proved not to grow. */
  readonly saturatedFrom: number | null;
}

/** The rows are those of one problem on one engine, in any order. */
export function landmarksOf(rows: readonly Row[]): Landmarks {
  const least = (test: (row: Row) => boolean): number | null =>
    rows.reduce((best: number | null, row) => (test(row) && row.kappa < (best ?? Infinity) ? row.kappa : best), null);
  // A case over the limit may still have its count.
  const leastUnifiable = least(({ count }) => count !== null && count !== "0");
  return { id: rows[0].id, engine: rows[0].engine, leastUnifiable, saturatedFrom: least((row) => row.saturated) };
}
