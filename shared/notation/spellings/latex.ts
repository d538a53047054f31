/** A problem as it stands in the source of a paper. */
import { GREEK } from "./greek.js";
import type { Respelling } from "./respelling.js";

const meaning = (spelling: string, commands: string): [string, string][] =>
  commands.split(" ").map((command) => [command, spelling]);

const LETTERS = new Map(Array.from(GREEK, ([letter, name]) => [name, letter]));

const COMMANDS = new Map<string, string>([
  ...meaning(" ", "( ) [ ] , ; : ! > quad qquad enspace thinspace allowbreak displaystyle textstyle nonumber notag"),
  ...meaning(" ", "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr mathrel ensuremath"),
  ...meaning("{", "{ lbrace"),
  ...meaning("}", "} rbrace"),
  ...meaning("*", "cdot times ast"),
  ...meaning("∧", "wedge land"),
  ...meaning("≟", "questeq doteq"),
  ...["epsilon", "theta", "pi", "rho", "phi"].map((name): [string, string] => [
    `var${name}`,
    LETTERS.get(name) as string,
  ]),
  ["_", "_"],
  ...LETTERS,
]);

const QUESTION = String.raw`(?:\?|\{ ?\? ?\})`;
const EQUALS = String.raw`(?:=|\{ ?= ?\})`;

/** The name of the theory, under the sign. */
const THEORY = String.raw`(?:_\{ ?(?:ACh?|E) ?\}|_(?:ACh?|E)\b(?=[ ~&]*[^\s+,;]))`;

const EQUATION_SIGN = new RegExp(
  String.raw`(?:\\(?:overset|stackrel) ?${QUESTION} ?${EQUALS}|=${THEORY}?\^${QUESTION})${THEORY}?|(?:=\??|≟)${THEORY}\??`,
  "g",
);

const FONT =
  /\\(?:math(?:it|rm|sf|tt|bf|cal|bb|frak)|text(?:it|rm|sf|tt|bf|sc)?|operatorname|mbox) ?\{((?:[^{}\\]|\\_){0,200})\}/g;

export function respellLatex(text: Respelling): void {
  // In a text with no LaTeX command, % is more likely an operator than a comment, and must not hide what follows.
  if (/\\[A-Za-z\\]/.test(text.text)) text.replace(/(?<!\\)%(?!\d+:).*/g, "");
  // A row that begins with + or an equation sign continues the row before it.
  text.replace(
    /\\\\(?:\[[\d.]{1,9} ?[a-z]{2}\])?(?=((?:[\s&]|\\q?quad){0,200}(?:[+=≟]|\\overset|\\stackrel))?)/g,
    ([, more]) => (more ? " " : ";"),
  );
  text.replace(/,? {0,9}\\(?:text|mbox) ?\{ ?and ?\}/g, ";");
  text.replace(/\\(?:begin|end) ?\{[a-z]+\*?\}(?:\{[lcr]+\})?|\\label\{[^{}]{0,200}\}/g, " ");
  text.replace(FONT, ([, content]) => content);
  text.replace(EQUATION_SIGN, "≟");
  text.replace(/\^(?:\\prime|\{\\prime\})/g, "'");
  // A backslash after a slash is Maude's conjunction.
  text.replace(/(?<!\/)\\([A-Za-z]+|[^A-Za-z])/g, ({ 0: whole, 1: name, index }) => {
    const spelling = /\s/.test(name) ? name : COMMANDS.get(name);
    if (spelling !== undefined) return spelling;
    const hint =
      "write the AC symbol and the homomorphism as plain text, such as + and h, and an equation as s \\overset{?}{=} t";
    throw text.error(`the LaTeX command ${whole.slice(0, 40)} has no meaning in a problem`, hint, index);
  });
  text.replace(/([_^])\{ ?([\p{L}\p{Nd}]+) ?\}/gu, ([, mark, script]) => mark + script);
  text.replace(/[$&~]/g, " ");
}
