/** Rewrites problems from PDFs, LaTeX and Maude into the plain syntax, which is all that the parser knows. */

import { isSign } from "../symbols.js";
import { respellLatex } from "./latex.js";
import { respellMaude } from "./maude.js";
import { respellPunctuation } from "./punctuation.js";
import { Respelling } from "./respelling.js";
import { respellUnicode } from "./unicode.js";

/** A comment line of a suite or of LaTeX. Maude's variables `#1:Nat` and `%1:Nat` do not begin one. */
const COMMENT_LINE = /^[ \t]*[#%](?!\d+:).*/gm;

/** It runs to its closing bracket if it begins with one, and otherwise to the end of the line. */
const MAUDE_COMMENT = /(?<!\S)(?:\*\*\*|---)(?:\((?:[^()]|\([^()]{0,1000}\)){0,10000}\)|.*)/g;

/** Stands in for the user's AC sign during the passes. It is from Unicode's private use area. */
const OWN_SIGN = "\ue000";

/** Each pass leaves what it does not know to the next, and in the end to the parser, which refuses it. */
export function respell(source: string, sum = "+"): Respelling {
  const text = new Respelling(source);
  // No pass may take the user's sign for something else. Comments are dropped first, as `***` may contain the sign.
  const hasOwnSign = sum !== "+" && isSign(sum);
  if (hasOwnSign) dropComments(text);
  if (hasOwnSign) text.replace(new RegExp(sum.replace(/[$*+./?|]/g, "\\$&"), "g"), OWN_SIGN);
  // In the paper's program, `$$` joins alternatives. The LaTeX pass would drop it, and turn "or" into "and".
  text.refuse(/(?<=[)\]]\s{0,80})\$\$(?=\s*\(?\s*')/, "$$ joins alternatives", "give each as a problem of its own");
  respellUnicode(text);
  dropComments(text);
  respellLatex(text);
  respellMaude(text);
  respellPunctuation(text);
  if (hasOwnSign) text.replace(new RegExp(OWN_SIGN, "g"), sum);
  return text;
}

function dropComments(text: Respelling): void {
  text.replace(COMMENT_LINE, "");
  text.replace(MAUDE_COMMENT, "");
}

/** The comments of a plain file become blanks, so that a fault keeps its place. `'#1:Nat` is a variable. */
export function withoutComments(text: string): string {
  return text.replace(/(?:(?<!['`])#|#(?!\d+[:`]))[^\n]*/g, (comment) => " ".repeat(comment.length));
}
