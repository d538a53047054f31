/** Turns problems as people bring them into the plain syntax, which is all that the parser knows. */
import { respellLatex } from "./latex.js";
import { respellMaude } from "./maude.js";
import { respellPunctuation } from "./punctuation.js";
import { Respelling } from "./respelling.js";
import { respellUnicode } from "./unicode.js";

/** A whole line as a suite or LaTeX has it, but for one that begins with a variable such as Maude's `#1:Nat`. */
const COMMENT_LINE = /^[ \t]*[#%](?!\d+:).*/gm;

/** In brackets, or to the end of the line. */
const MAUDE_COMMENT = /(?<!\S)(?:\*\*\*|---)(?:\((?:[^()]|\([^()]{0,1000}\)){0,10000}\)|.*)/g;

/** Each pass leaves what it does not know to the next, and in the end to the parser, which refuses it. */
export function respell(source: string): Respelling {
  const text = new Respelling(source);
  respellUnicode(text);
  text.replace(COMMENT_LINE, "");
  text.replace(MAUDE_COMMENT, "");
  respellLatex(text);
  respellMaude(text);
  respellPunctuation(text);
  return text;
}
