/** What a PDF, a word processor or an input method makes of a problem. */
import type { Respelling } from "./respelling.js";

/** Subscripts, mathematical and letter-like alphabets, ligatures and full-width forms. No superscript is among them. */
const STYLED = /[\u00b5\u1d62-\u1d6a\u2080-\u209c\u2102-\u2131\u2c7c\ufb00-\ufb06\uff01-\uff5e\u{1d400}-\u{1d7ff}]/gu;

const INVISIBLE = /[\u00ad\u200b-\u200f\u2060-\u2063\ufeff]/g;

export function respellUnicode(text: Respelling): void {
  text.replace(INVISIBLE, "");
  text.replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n");
  // xᵢ becomes x_i, since xi would pass for a word.
  text.replace(
    /(?<=\p{L})(?<![\u1d62-\u1d6a\u2090-\u209c\u2c7c])(?=[\u1d62-\u1d6a\u2090-\u209c\u2c7c])./gu,
    ([index]) => `_${index}`,
  );
  text.replace(STYLED, ([character]) => character.normalize("NFKC"));
  text.replace(/\p{L}\p{M}{1,4}/gu, ([letter]) => letter.normalize("NFC"));
  text.replace(/[⁰¹²³⁴-⁹]+/g, ([digits]) => `^${digits.normalize("NFKC")}`);
  text.replace(/[′’‘]/g, "'");
  text.replace(/″/g, "''");
  text.replace(/[·⋅×∗]/g, "*");
  text.replace(/[−–—]/g, "-");
}
