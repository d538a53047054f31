/** Turns problems as people bring them into the plain syntax, which is all that the parser knows. */
import { respellLatex } from "./latex.js";
import { respellMaude } from "./maude.js";
import { respellPunctuation } from "./punctuation.js";
import { Respelling } from "./respelling.js";
import { respellUnicode } from "./unicode.js";

/** Whole lines, as a suite or Maude has them. */
const COMMENT = /^[ \t]*(?:#|\*\*\*|---).*/gm;

/** Each pass leaves what it does not know to the next, and in the end to the parser, which refuses it. */
export function respell(source: string): Respelling {
  const text = new Respelling(source);
  respellUnicode(text);
  text.replace(COMMENT, "");
  respellLatex(text);
  respellMaude(text);
  respellPunctuation(text);
  return text;
}
