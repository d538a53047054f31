/** How results read, wherever they are shown. */
import { isAnswered, type Row } from "./row.js";

/** Users' text stays text: no control character reaches the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) =>
    /\s/.test(character) ? " " : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function counted(count: number | string, noun: string): string {
  return `${grouped(count)} ${noun}${String(count) === "1" ? "" : "s"}`;
}

export function grouped(count: number | string): string {
  const digits = String(count);
  return digits.length > 21 ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

export function duration(ms: number): string {
  if (ms < 1000) return `${ms.toFixed(ms < 0.1 ? 3 : ms < 10 ? 2 : ms < 100 ? 1 : 0)} ms`;
  if (ms < 120_000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 7_200_000 ? `${(ms / 60_000).toFixed(1)} min` : `${(ms / 3_600_000).toFixed(1)} h`;
}

/** One sentence on the result of a case. */
export function conclusion(row: Row): string {
  const { kappa, count, unifiable, leastKappa, saturated } = row;
  if (!isAnswered(row)) return shortfall(row);
  if (!unifiable) return denial(row);
  if (count !== null) return `${counted(count, "unifier")} at κ = ${kappa}${saturated ? "; no larger κ adds any" : ""}`;
  return affirmation(row) + (kappa === (leastKappa ?? kappa) ? "" : `, and so at κ = ${kappa}`);
}

function shortfall(row: Row): string {
  const { kappa, count, unifiable, status, reason } = row;
  if (unifiable && count === null) return `${affirmation(row)}; not counted (${status}) at κ = ${kappa}: ${reason}`;
  const known =
    count !== null
      ? `; ${sizeOfSet(count, status === "limit")}`
      : unifiable === false
        ? `; other means show that it is ${denial(row)}`
        : "";
  return `no full answer at κ = ${kappa} (${status}): ${reason}${known}`;
}

export function affirmation({ kappa, leastKappa }: Pick<Row, "kappa" | "leastKappa">): string {
  return leastKappa === undefined ? `unifiable at κ = ${kappa}` : `unifiable from κ = ${leastKappa}`;
}

function denial({ kappa, saturated, refutation, problemHeight }: Row): string {
  if (saturated) return `not unifiable at κ = ${kappa}, or at any other κ${refutation ? `: ${refutation}` : ""}`;
  return `not unifiable within κ = ${kappa}${problemHeight === undefined ? "" : `, ${belowHeight(problemHeight)}`}`;
}

export function sizeOfSet(count: string, isTooLarge: boolean): string {
  const advice = "; --count only counts them, --decide finds one, and --limit sets how many are listed";
  const size = count.length > 60 ? `${shortCount(count)} unifiers` : counted(count, "unifier");
  return `it has ${size}${isTooLarge ? advice : ""}`;
}

/** The status, with the yes or no of a case that has no full answer. */
export function answerOf(row: Row): string {
  if (isAnswered(row) || row.unifiable === null) return row.status;
  return `${row.status} (${row.unifiable ? "unifiable" : "not unifiable"})`;
}

/** Empty for a case that was only decided. */
export function countOf(row: Row, write: (count: string) => string = shortCount): string {
  return row.count !== null ? write(row.count) : isAnswered(row) ? "" : "?";
}

export function belowHeight(problemHeight: number): string {
  return `which is below the height of the problem itself; the least κ worth trying is ${problemHeight}`;
}

export function shortCount(count: string): string {
  return count.length <= 15 ? grouped(count) : `${count[0]}.${count.slice(1, 4)}…e${count.length - 1}`;
}

/** The count and time that `meta` quotes from a publication, if it does. */
export function published({ meta, addedKappa }: Row): string {
  if (addedKappa) return "";
  const { publishedCount, publishedMs } = Object(meta) as Record<string, unknown>;
  const parts = [
    typeof publishedCount === "number" && `${publishedCount}`,
    typeof publishedMs === "number" && `${publishedMs} ms`,
  ];
  return parts.filter(Boolean).join(" in ");
}

export function timeOf({ cpuMs, spreadMs }: Row): string {
  return cpuMs === null ? "–" : duration(cpuMs) + (spreadMs === undefined ? "" : ` ± ${duration(spreadMs)}`);
}

/** XML also has no way to write these two characters, nor half of a surrogate pair. */
export function xmlSafe(text: string): string {
  return printable(text).replace(/[\ufffe\uffff\p{Surrogate}]/gu, "\ufffd");
}
