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
  const { kappa, count, saturated, problemHeight } = row;
  if (!isAnswered(row)) {
    const known = count === null ? "" : `; it has ${counted(count, "unifier")}`;
    return `no full answer at κ = ${kappa} (${row.status}): ${row.reason}${known}`;
  }
  if (count !== "0")
    return `${counted(count ?? "", "unifier")} at κ = ${kappa}${saturated ? "; no larger κ adds any" : ""}`;
  if (saturated) return `not unifiable at κ = ${kappa}, or at any other κ`;
  if (problemHeight === undefined) return `not unifiable within κ = ${kappa}`;
  return `not unifiable within κ = ${kappa}, ${belowHeight(problemHeight)}`;
}

export function belowHeight(problemHeight: number): string {
  return `which is below the height of the problem itself; the least κ worth trying is ${problemHeight}`;
}

export function shortCount(count: string): string {
  return count.length <= 15 ? grouped(count) : `${count[0]}.${count.slice(1, 4)}…e${count.length - 1}`;
}

/** The count and time that `meta` quotes from a publication, if it does. */
export function published({ meta }: Row): string {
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
