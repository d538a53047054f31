import type { TraceEvent } from "../../solver/index.js";
import { GREEK } from "../spellings/greek.js";
import { cutNotice, setsOf } from "./text.js";

/** The document needs no package but amsmath. To restyle it, redefine `\step{depth}{label}{text}`. */
export const LATEX_OPENING = String.raw`\documentclass{article}
\usepackage{amsmath}
\setlength{\textwidth}{17cm}\setlength{\oddsidemargin}{-0.5cm}
\newcommand{\step}[3]{\par\smallskip{\raggedright\leftskip=\dimexpr 1.5em*#1\relax
  \hangindent=2em\noindent\textbf{#2}\quad #3\par}}
\begin{document}`;

export const LATEX_CLOSING = String.raw`\end{document}`;

const SIGNS: Readonly<Record<string, string>> = {
  "=?": String.raw`\overset{?}{=}`,
  "↦": String.raw`\mapsto `,
  "‖": String.raw`\mathrel{\|}`,
  "…": String.raw`\dots `,
  "*": String.raw`\cdot `,
  ",": String.raw`,\allowbreak `,
  "{": String.raw`\{`,
  "}": String.raw`\}`,
};

const OPERATORS: Readonly<Record<string, string>> = {
  "⊕": "oplus",
  "⊗": "otimes",
  "⊙": "odot",
  "∘": "circ",
  "·": "cdot",
  "×": "times",
  "∪": "cup",
  "∩": "cap",
  "∧": "wedge",
  "∨": "vee",
  "⊔": "sqcup",
  "⊎": "uplus",
  "∖": "backslash",
};

/** Deeper branches are not indented further, so that they stay on the page. Their labels still show the nesting. */
const MAX_INDENT = 12;

export function latexStep(depth: number, label: string, text: string): string {
  return `\\step{${Math.min(depth, MAX_INDENT)}}{${label}}{${text}}`;
}

export function latexLine(event: TraceEvent): string {
  if (event.event === "cut") return latexStep(0, "Cut", latexProse(cutNotice(event.steps)));
  const depth = event.branch.length;
  switch (event.event) {
    case "branch":
      return latexStep(depth - 1, `Branch ${event.branch.join(".")}`, "");
    case "step":
      return latexStep(depth, event.rule, latexMath(setsOf(event)));
    case "failure":
      return latexStep(depth, event.rule, `$\\bot$: ${latexProse(event.reason)}`);
    case "success":
      return latexStep(depth, "Solved", latexMath(setsOf(event)));
  }
}

/** Typesets text that is in the syntax of problems. A user's operator or quoted name may have any character. */
export function latexMath(text: string): string {
  const tokens = /\\;|=\?|\^\d+|`[^`]*`|[\p{L}_][\p{L}\p{Nd}_']*|[^\s\d()+=;]/gu;
  const set = (token: string): string => {
    if (token === "\\;") return token;
    if (Object.hasOwn(SIGNS, token)) return SIGNS[token];
    if (token.startsWith("`") && token.length > 1) return latexName(token.slice(1, -1));
    if (/^\^\d/.test(token)) return `^{${token.slice(1)}}`;
    return /^[\p{L}_]/u.test(token) ? latexName(token) : `\\mathbin{${latexCharacter(token)}}`;
  };
  return `$${text.replace(tokens, set)}$`;
}

/** Typesets one of our own sentences, in which the user's terms stand between backticks. */
export function latexProse(text: string): string {
  const setWords = (words: string): string =>
    words
      .replace(/[#$%&_{}~\\]|[^\0-\x7f]/gu, (mark) => `$${latexCharacter(mark).trim()}$`)
      .replaceAll("--", "-{}-")
      .replace(/\^(?!\{)/g, "\\^{}");
  return text
    .split("`")
    .map((part, index) => (index % 2 === 0 ? setWords(part) : latexMath(part)))
    .join("");
}

function latexName(name: string): string {
  // Only letters take a subscript, so x_1 stays apart from x1.
  const [, stem = name, digits = ""] = /^(\p{L}+)(\d+)$/u.exec(name) ?? [];
  const letters = stem.replace(/[^A-Za-z0-9]/gu, latexCharacter);
  return (/^[A-Za-z]$/.test(stem) ? stem : `\\mathit{${letters}}`) + (digits === "" ? "" : `_{${digits}}`);
}

/** A character that pdfLaTeX cannot typeset is shown as its code point, so that the file still compiles. */
export function latexCharacter(character: string): string {
  const code = character.codePointAt(0) as number;
  if (character === "_") return "\\_";
  if (character === "'") return "{}^{\\prime}{}";
  if (code < 0x80) return `\\texttt{\\char${code}}`;
  if (Object.hasOwn(OPERATORS, character)) return `\\${OPERATORS[character]} `;
  if (GREEK.has(character)) return `\\${GREEK.get(character)} `;
  if (/^[A-Za-z][\u0300-\u030c\u0327]$/.test(character.normalize("NFD")) && code < 0x180)
    return `\\textit{${character}}`;
  return `\\mathrm{[U{+}${code.toString(16).toUpperCase().padStart(4, "0")}]}`;
}
