/** A problem as it stands in the source of a paper. */
import { GREEK } from "./greek.js";
import type { Respelling } from "./respelling.js";

const meaning = (spelling: string, commands: string): [string, string][] =>
  commands.split(" ").map((command) => [command, spelling]);

const COMMANDS = new Map<string, string>([
  ...meaning(" ", "( ) [ ] , ; : ! > quad qquad enspace thinspace allowbreak displaystyle textstyle nonumber notag"),
  ...meaning(" ", "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr mathrel ensuremath"),
  ...meaning("{", "{ lbrace"),
  ...meaning("}", "} rbrace"),
  ...meaning("*", "cdot times ast"),
  ...meaning("∧", "wedge land"),
  ...meaning("≟", "questeq doteq"),
  ["\\", ";"],
  ["_", "_"],
  ...Array.from(GREEK, ([letter, name]): [string, string] => [name, letter]),
]);

const QUESTION = String.raw`(?:\?|\{ ?\? ?\})`;
const EQUALS = String.raw`(?:=|\{ ?= ?\})`;

/** The name of the theory, under the sign. */
const THEORY = String.raw`(?:_\{ ?ACh? ?\}|_E\b)`;

const EQUATION_SIGN = new RegExp(
  String.raw`\\(?:overset|stackrel) ?${QUESTION} ?${EQUALS}${THEORY}?|=${THEORY}?\^${QUESTION}${THEORY}?`,
  "g",
);

const FONT =
  /\\(?:math(?:it|rm|sf|tt|bf|cal)|text(?:it|rm|sf|tt|bf|sc)?|operatorname|mbox) ?\{((?:[^{}\\]|\\_){0,200})\}/g;

export function respellLatex(text: Respelling): void {
  text.replace(/\\(?:begin|end) ?\{[a-z]+\*?\}(?:\{[lcr]+\})?|\\label\{[^{}]{0,200}\}/g, " ");
  text.replace(FONT, ([, content]) => content);
  text.replace(EQUATION_SIGN, "≟");
  text.replace(/\^(?:\\prime|\{\\prime\})/g, "'");
  // A backslash after a slash is Maude's conjunction.
  text.replace(/(?<!\/)\\([A-Za-z]+|[^A-Za-z])/g, ({ 0: whole, 1: name, index }) => {
    const spelling = /\s/.test(name) ? name : COMMANDS.get(name);
    if (spelling !== undefined) return spelling;
    const hint = "the sum is +, the homomorphism is h, and an equation is s \\overset{?}{=} t";
    throw text.error(`the LaTeX command ${whole.slice(0, 40)} has no meaning in a problem`, hint, index);
  });
  text.replace(/([_^])\{ ?([\p{L}\p{Nd}]+) ?\}/gu, ([, mark, script]) => mark + script);
  text.replace(/[$&~]/g, " ");
}
