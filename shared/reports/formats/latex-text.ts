import { printable } from "../../cases/index.js";
import { latexCharacter } from "../../notation/index.js";

/** What reports write themselves, and pdfLaTeX does not know. */
const SIGNS = new Map(
  Object.entries({
    "±": "$\\pm$",
    "→": "$\\to$",
    "×": "$\\times$",
    "✗": "$\\times$",
    "·": "$\\cdot$",
    "…": "\\dots{}",
    "–": "--",
    "[": "{[}",
    "]": "{]}",
  }),
);

/** No text of a user's can become a command. */
export function latexText(text: string): string {
  return printable(text).replace(/[^A-Za-z0-9 .,:;()/+=@-]/gu, (character) => {
    const code = character.codePointAt(0) as number;
    // The typewriter font has every ASCII character in its own place.
    return SIGNS.get(character) ?? (code < 0x80 ? `\\texttt{\\char${code}}` : `$${latexCharacter(character)}$`);
  });
}
