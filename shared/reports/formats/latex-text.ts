import { printable } from "../../cases/index.js";
import { latexCharacter } from "../../notation/index.js";

/** Signs that reports use, and that pdfLaTeX would refuse or misread. */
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

/** Escapes text, so that nothing a user wrote can become a command. */
export function latexText(text: string): string {
  return printable(text).replace(/[^A-Za-z0-9 .,:;()/+=@-]/gu, (character) => {
    const code = character.codePointAt(0) as number;
    // The typewriter font has every ASCII character at its ASCII code.
    return SIGNS.get(character) ?? (code < 0x80 ? `\\texttt{\\char${code}}` : `$${latexCharacter(character)}$`);
  });
}
