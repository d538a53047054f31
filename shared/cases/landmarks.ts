import type { Row } from "./row.js";

/** What a sweep shows about one problem, among the κ that it was run at. */
export interface Landmarks {
  readonly id: string;
  readonly engine: string;
  /** The least κ that has a unifier, and the least for which that is not known. Infinity if there is none. */
  readonly leastUnifiable: number;
  readonly leastUnknown: number;
  /** From here on the count is proved not to grow. */
  readonly saturatedFrom: number;
}

/** The rows are those of one problem on one engine, in any order. `earlier` is for others of its rows. */
export function landmarksOf(rows: readonly Row[], earlier?: Landmarks): Landmarks {
  const least = (test: (row: Row) => boolean, start = Infinity): number =>
    rows.reduce((best, row) => (test(row) ? Math.min(best, row.kappa) : best), start);
  return {
    id: rows[0].id,
    engine: rows[0].engine,
    leastUnifiable: least(({ unifiable }) => unifiable === true, earlier?.leastUnifiable),
    leastUnknown: least(({ unifiable }) => unifiable === null, earlier?.leastUnknown),
    saturatedFrom: least(({ saturated }) => saturated, earlier?.saturatedFrom),
  };
}

/** For a sweep that may lack rows. Its larger κ come later, and the cases of a timing run come in any order. */
export function landmarksSoFar(rows: readonly Row[]): Landmarks {
  const known = landmarksOf(rows);
  const isRefuted = rows.some(({ unifiable, saturated }) => unifiable === false && saturated);
  if (isRefuted) return known;
  const next = rows[0].samplesMs === undefined ? rows[rows.length - 1].kappa + 1 : 0;
  return { ...known, leastUnknown: Math.min(known.leastUnknown, next) };
}

/** It says "none" only if every κ that was run has its no. */
export function leastUnifiableAsText({ leastUnifiable, leastUnknown }: Landmarks): string {
  if (leastUnifiable === Infinity) return leastUnknown === Infinity ? "none" : "unknown";
  return leastUnknown < leastUnifiable ? `at most ${leastUnifiable}` : `${leastUnifiable}`;
}

export function saturationAsText({ saturatedFrom }: Landmarks): string {
  return saturatedFrom === Infinity ? "not proved" : `${saturatedFrom}`;
}
