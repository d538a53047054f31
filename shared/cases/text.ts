/** Numbers and users' text, formatted for people. */

/** Replaces control characters, so that text from a user cannot drive a terminal or break a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) =>
    /\s/.test(character) ? " " : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Like `printable`. XML also has no way to write U+FFFE, U+FFFF or half of a surrogate pair. */
export function xmlSafe(text: string): string {
  return printable(text).replace(/[\ufffe\uffff\p{Surrogate}]/gu, "\ufffd");
}

/** Adds quotes if a shell would need them. */
export function shellWord(text: string): string {
  return /^[\w./:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** "1 case", "2,000 cases". */
export function counted(count: number | string, noun: string): string {
  return `${grouped(count)} ${noun}${String(count) === "1" ? "" : "s"}`;
}

/** With commas between the thousands, unless it is too long for them to help. */
export function grouped(count: number | string): string {
  const digits = String(count);
  return digits.length > 21 ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A long count is cut to four digits and an exponent: "2.535…e30". */
export function shortCount(count: string): string {
  return count.length <= 15 ? grouped(count) : `${count[0]}.${count.slice(1, 4)}…e${count.length - 1}`;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${ms.toFixed(ms < 0.1 ? 3 : ms < 10 ? 2 : ms < 100 ? 1 : 0)} ms`;
  if (ms < 120_000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 7_200_000 ? `${(ms / 60_000).toFixed(1)} min` : `${(ms / 3_600_000).toFixed(1)} h`;
}
