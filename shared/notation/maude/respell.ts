/** Maude's `unify` command, its terms with sorts, and their forms at the meta level. */
import type { Respelling } from "../spellings/respelling.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{Nd}_']*`;
const NOT_IN_NAME = String.raw`(?<![\p{L}\p{Nd}_'])`;
/** A hyphen is part of it only before a word, as in `My-Sort`. */
const SORT_NAME = String.raw`\p{L}[\p{L}\p{Nd}]*(?:-\p{Lu}\p{Ll}[\p{L}\p{Nd}]*)*(?:\{[\p{L}\p{Nd}]+\})?`;
const SORT = String.raw`(?<sort>${SORT_NAME}|\x60?\[${SORT_NAME}\x60?\])`;

/** `X:Nat` and `'x:Nat` are variables; `'a.Nat` and `(a).Nat` are constants. */
const SORTED = new RegExp(
  String.raw`${NOT_IN_NAME}(?:'?(?<variable>${NAME}):|'(?<fresh>[#%]\d+):|'(?<quoted>${NAME}|\d+)\.|\((?<bracketed>${NAME}|\d+)\)\.)${SORT}`,
  "gu",
);

const COMMAND =
  /^\s*(?:Maude>\s*)?(?:(?:irredundant|irred|filtered|variant)\s+)*unify(?=[\s[])(?:\s*(\[\s*\d+\s*\]))?(?:\s+in\s+[^\s:]+\s*:)?/g;

/** The command of the paper's program, before and after its problem. */
const PAPER_OPENING = /^\s*(?:Maude>\s*)?(?:red(?:uce)?\s+(?:in\s+[^\s:]+\s*:\s*)?)?SolEqsACH\s*\((?=[\s(]*')/g;
const PAPER_CLOSING = /,\s*(\d{1,6})\s*\)\s*(?:\.\s*)?$/g;

const UNREADABLE: readonly (readonly [pattern: RegExp, message: string, hint: string])[] = [
  [/(?<!')[#%]\d+:/, "a name cannot begin with # or %", "rename Maude's fresh variables, as in V1:Nat"],
  [/(?<=[\p{L}\p{Nd}])-\d+:/u, "a name cannot have a hyphen", "write X_1 for X-1"],
  [
    /(?<=\s)\.\s+(?:\w+ +)?unify\b/,
    "a second command begins after this",
    "put each problem on its own line of a suite",
  ],
];

/** Whether a line of a suite begins in Maude's notation, so that its first colon does not end an id. */
export function beginsAsMaude(line: string): boolean {
  if (line.search(PAPER_OPENING) === 0) return true;
  const colon = line.indexOf(":");
  const before = line.slice(0, colon);
  if (/^\s*(?:Maude>\s*)?(?:(?:irredundant|irred|filtered|variant)\s+)*unify\s(?!\s*$)/.test(before))
    return !isSentence(line, before);
  const sort = /^:[\p{Lu}[][\p{L}\p{Nd}]*(?![\p{L}\p{Nd}_':(])/u.test(line.slice(colon));
  if (!sort || !/[\p{L}\p{Nd}_']$/u.test(before)) return false;
  const after = line.slice(colon + 1);
  // An id would hardly be part of a term, or come again in its own problem.
  return (
    /^\s*['{]|[+*≟]|\([^)]*$/.test(before) ||
    after.includes(":") ||
    after.split(/[^\p{L}\p{Nd}_']+/u).includes(before.trim(), 1)
  );
}

/** An id such as "unify two sums" is no command. */
function isSentence(line: string, before: string): boolean {
  return /\s/.test(line[before.length + 1] ?? " ") && !/\sin\s+\S+\s*$/.test(before);
}

/** The κ that a command of the paper's program gives. */
export function boundInCommand(text: string): number | undefined {
  const [closing] = text.search(PAPER_OPENING) === 0 ? text.matchAll(PAPER_CLOSING) : [];
  return closing && Number(closing[1]);
}

/** A command that names a module, or asks for variants, was written for some theory. */
export function warningAboutCommand(text: string): string | undefined {
  const [command] = text.includes("unify") ? text.matchAll(COMMAND) : [];
  if (command === undefined || !/\sin\s|variant/.test(command[0])) return undefined;
  return "this Maude command has no module here, so its symbols are taken for +, h and free ones; give the module with it";
}

/** In the paper's program, `$$` joins alternatives. LaTeX's dollar signs are dropped, which would make that an "and". */
export function refuseAlternatives(text: Respelling): void {
  const offset = text.text.search(/(?<=[)\]]\s{0,80})\$\$(?=\s*\(?\s*')/);
  if (offset >= 0) throw text.error("$$ joins alternatives", "give each as a problem of its own", offset);
}

export function respellMaude(text: Respelling): void {
  if (boundInCommand(text.text) !== undefined) {
    text.replace(PAPER_OPENING, " ");
    text.replace(PAPER_CLOSING, "");
  }
  text.replace(COMMAND, ({ 0: whole, 1: bound }) => {
    if (bound === undefined) return " ";
    throw text.error("a problem has no bound on its number of unifiers", "use --limit", whole.indexOf(bound));
  });
  for (const [pattern, message, hint] of UNREADABLE) {
    const offset = text.text.search(pattern);
    if (offset >= 0) throw text.error(message, hint, offset);
  }
  readSorts(text);
  // What is left of the meta level: the quote before a symbol, and square brackets.
  text.replace(new RegExp(String.raw`${NOT_IN_NAME}'(?=[^\s'[\]]{1,200}\s{0,20}\[)`, "gu"), "");
  text.replace(/[[\]]/g, ([bracket]) => (bracket === "[" ? "(" : ")"));
  unfoldPrefixSums(text);
}

function readSorts(text: Respelling): void {
  let onlySort: string | undefined;
  text.replace(SORTED, ({ 0: whole, groups = {}, index }) => {
    const { variable, fresh, quoted, bracketed, sort } = groups;
    const name = variable ?? quoted ?? bracketed ?? `\`${fresh}\``;
    onlySort ??= sort;
    if (sort !== onlySort) {
      const hint = "ACh has one sort, so give every term the same";
      throw text.error(
        `there is more than one sort: ${onlySort} and ${sort}`,
        hint,
        index + whole.length - sort.length,
      );
    }
    const isVariable = (variable ?? fresh) !== undefined;
    if (text.declared.get(name) === !isVariable) {
      throw text.error(`${name} is both a variable and a constant`, "give one of them another name", index);
    }
    text.declared.set(name, isVariable);
    return name;
  });
}

/** `_+_(s, t)` becomes `(s + t)`. */
function unfoldPrefixSums(text: Respelling): void {
  const areSums: boolean[] = [];
  text.replace(new RegExp(String.raw`${NOT_IN_NAME}_\+_\s{0,20}\(|[(),]`, "gu"), ([token]) => {
    if (token === ",") return areSums.at(-1) ? "+" : null;
    if (token === ")") areSums.pop();
    else areSums.push(token !== "(");
    return token.slice(-1);
  });
}
