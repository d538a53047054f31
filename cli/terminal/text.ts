import { isAnswered, type Row } from "../../shared/solver/index.js";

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
  if (ms < 1000) return `${ms.toFixed(ms < 10 ? 2 : ms < 100 ? 1 : 0)} ms`;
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

/** Quoted, if a shell would need that. */
export function shellWord(text: string): string {
  return /^[\w./:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
