/** The declarations of one module, as they are written. */

import type { Axiom } from "../../solver/index.js";
import { afterGroup, type MaudeText, Refusal, sortAt, sortsIn, type Token } from "./tokens.js";

export interface Statement {
  readonly source: MaudeText;
  readonly tokens: readonly Token[];
}

/** The statement as it was written, and its place, for a message. */
export function quote({ source, tokens }: Statement): string {
  return source.quote(tokens);
}

export interface Declaration extends Statement {
  /** The tokens of the operator's name, with `_` for the place of each argument. */
  readonly pattern: readonly string[];
  readonly domain: readonly string[];
  readonly range: string;
  readonly axioms: readonly Axiom[];
  /** The first of its attributes that a theory cannot express, as a message names it. */
  readonly inexpressible: string | undefined;
  readonly precedence: number | undefined;
  readonly gathering: readonly string[] | undefined;
}

export interface Module {
  readonly name: string;
  /** Kept as names, because an import always means the latest module of that name. */
  readonly imports: string[];
  readonly sorts: Set<string>;
  readonly subsorts: (Statement & { readonly lower: string; readonly upper: string })[];
  readonly operators: Declaration[];
  /** The sort of each variable. A module that imports this one does not see them. */
  readonly variables: Map<string, string>;
  readonly equations: (Statement & Pick<Module, "variables">)[];
  /** Why its theory cannot be known, if it cannot. */
  obstacle: string | undefined;
}

/** The modules that an import can name. */
export type Modules = ReadonlyMap<string, Module>;

const IMPORTS = ["protecting", "pr", "extending", "ex", "including", "inc", "using", "us", "generated-by", "gb"];

/** Rules, strategies and memberships play no part in unification. */
const PASSED_OVER = ["rl", "crl", "mb", "cmb", "strat", "strats", "sd", "csd"];
const OBJECTS = ["class", "subclass", "subclasses", "msg", "msgs"];

const KEYWORDS = new Set([
  ...IMPORTS,
  ...PASSED_OVER,
  ...OBJECTS,
  ..."sort sorts subsort subsorts op ops var vars eq ceq cq".split(" "),
]);

/** The attributes that bear on unification: what each means, and how it may be spelled. */
const AXIOMS: readonly (readonly [Axiom, spellings: string[]])[] = [
  ["associative", ["assoc", "associative"]],
  ["commutative", ["comm", "commutative"]],
  ["unit", ["id:", "identity:"]],
  ["idempotent", ["idem", "idempotent"]],
];
const INEXPRESSIBLE: readonly (readonly [description: string, spellings: string[]])[] = [
  ["iter", ["iter", "iterated"]],
  ["a built-in operator", ["special"]],
  ["a polymorphic operator", ["poly"]],
];

/** The modules of Maude's prelude. Their sorts and operators are not known here, so a command that uses any is refused. */
const PRELUDE =
  /^(?:TRUTH(?:-VALUE)?|(?:EXT-)?BOOL(?:-OPS)?|NAT|INT|RAT|FLOAT|STRING|QID|CONVERSION|RANDOM|COUNTER|BOUND|TRIV|DEFAULT|CONFIGURATION|LOOP-MODE|LEXICAL|META-[A-Z-]+|(?:NAT-|INT-|QID-)?(?:LIST|SET)\*?|MAP|ARRAY)$/;

export function isOfPrelude(name: string): boolean {
  return PRELUDE.test(name);
}

function isModuleEnd({ text }: Token): boolean {
  return /^end(?:fm|m|fth|th|sm|sth|om|oth)$/.test(text);
}

/** `start` is the index of the keyword that opens the module. Also returns the index after its end. */
export function readModule(source: MaudeText, start: number, known: Modules): [Module, next: number] {
  const { tokens } = source;
  const opening = tokens[start];
  let at = start + 2;
  const isParameterised = tokens[at]?.text === "{";
  if (isParameterised) at = afterGroup(tokens, at);
  if (tokens[at++]?.text !== "is") throw new Refusal(`a module begins with: ${opening.text} NAME is`, opening);
  const module: Module = {
    name: tokens[start + 1].text,
    imports: [],
    sorts: new Set(),
    subsorts: [],
    operators: [],
    variables: new Map(),
    equations: [],
    obstacle: isParameterised ? `${source.quote(tokens.slice(start, at))} has parameters` : undefined,
  };
  while (at < tokens.length && !isModuleEnd(tokens[at])) {
    const [own, next] = source.statementAt(at, (_, after) => KEYWORDS.has(after.text) || isModuleEnd(after));
    if (own.length === 0 || own.some(isModuleEnd))
      throw new Refusal("this statement does not end in a space and a full stop", tokens[at]);
    try {
      declare(module, { source, tokens: own }, known);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      module.obstacle ??= `${source.quote(own)} ${error.message}`;
    }
    at = next;
  }
  if (at >= tokens.length) throw new Refusal("this module has no end, such as endfm", opening);
  return [module, at + 1];
}

function declare(module: Module, statement: Statement, known: Modules): void {
  const [keyword, ...rest] = statement.tokens;
  const kind = keyword.text;
  const isDeclaration = /^(?:sorts?|subsorts?|vars?)$/.test(kind) || IMPORTS.includes(kind);
  if (isDeclaration && rest.some(({ text }) => text === "." || text === "->"))
    throw new Refusal("runs into the next statement", keyword);
  if (IMPORTS.includes(kind)) declareImports(module, statement.tokens, known);
  else if (/^sorts?$/.test(kind)) for (const sort of sortsIn(rest)) module.sorts.add(sort);
  else if (/^subsorts?$/.test(kind)) {
    const levels = split(rest, "<").map(sortsIn);
    for (const [index, uppers] of levels.slice(1).entries())
      for (const lower of levels[index])
        for (const upper of uppers) module.subsorts.push({ ...statement, lower, upper });
  } else if (/^vars?$/.test(kind)) {
    const [names, sort = []] = split(rest, ":");
    if (sortsIn(sort).length !== 1) throw new Refusal("is not of the form: vars X Y : SORT", keyword);
    for (const { text } of names) module.variables.set(text, sortAt(sort, 0)[0]);
  } else if (/^ops?$/.test(kind)) for (const operator of operatorsOf(statement)) module.operators.push(operator);
  else if (/^(?:c?eq|cq)$/.test(kind)) module.equations.push({ ...statement, variables: module.variables });
  else if (!PASSED_OVER.includes(kind)) throw new Refusal("is not a declaration that achunify can read", keyword);
}

function declareImports(module: Module, [keyword, ...names]: readonly Token[], known: Modules): void {
  for (const [name, ...rest] of split(names, "+")) {
    const imported = known.get(name?.text);
    if ((imported !== undefined || isOfPrelude(name?.text)) && rest.length === 0) module.imports.push(name.text);
    else if (imported !== undefined || rest.some(({ text }) => known.has(text)))
      throw new Refusal("renames or instantiates a module", keyword);
    else if (!isOfPrelude(name?.text)) throw new Refusal("names a module that is neither above it nor loaded", keyword);
  }
}

function operatorsOf(statement: Statement): Declaration[] {
  const [keyword, ...rest] = statement.tokens;
  const arrow = rest.findLastIndex(
    ({ text }, at) =>
      (text === "->" || text === "~>") &&
      rest[at + 1]?.text !== ":" &&
      at + 1 < rest.length &&
      isBeforeAttributes(rest, at),
  );
  const colon = rest.findLastIndex(({ text }, at) => text === ":" && at < arrow);
  if (colon < 1) throw new Refusal("is not of the form: op NAME : SORTS -> SORT [ATTRIBUTES]", keyword);
  const [range, end] = sortAt(rest, arrow + 1);
  const asKind = (sort: string): string => (rest[arrow].text === "~>" && !sort.startsWith("[") ? `[${sort}]` : sort);
  const domain = sortsIn(rest.slice(colon + 1, arrow)).map(asKind);
  if (
    end < rest.length &&
    (rest[end].text !== "[" || afterGroup(rest, end) !== rest.length || rest.at(-1)?.text !== "]")
  )
    throw new Refusal("runs into the next statement", keyword);
  const attributes = rest.slice(end).map(({ text }) => text);
  const after = (...names: string[]): string[] | undefined => {
    const at = attributes.findIndex((text) => names.includes(text));
    return at < 0 ? undefined : attributes.slice(at + 1);
  };
  const precedence = after("prec", "precedence")?.[0];
  const common = {
    ...statement,
    domain,
    range: asKind(range),
    axioms: AXIOMS.flatMap(([axiom, spellings]) => (after(...spellings) ? axiom : [])),
    inexpressible: INEXPRESSIBLE.find(([, spellings]) => after(...spellings))?.[0],
    precedence: precedence === undefined ? undefined : Number(precedence),
    gathering: after("gather")?.slice(1, 1 + domain.length),
  };
  return namesIn(rest.slice(0, colon), keyword.text === "ops").map((name) => {
    const pattern = name.flatMap(({ text }) => patternOf(text));
    const places = pattern.filter((part) => part === "_").length;
    if (pattern.length === 0 || (places > 0 && (places !== domain.length || pattern.length === 1)))
      throw new Refusal("does not have one underscore for each argument", keyword);
    return { ...common, pattern };
  });
}

function isBeforeAttributes(tokens: readonly Token[], arrow: number): boolean {
  const next = sortAt(tokens, arrow + 1)[1];
  return next >= tokens.length || tokens[next].text === "[";
}

/** Splits a name into its tokens, which backquotes and underscores join: `<_|_>` has five. */
export function patternOf(name: string): string[] {
  return name.split(/`?([_()[\]{},])|`/).filter(Boolean);
}

/** After `ops`, each token is a name, unless brackets join some. */
function namesIn(tokens: readonly Token[], areSeveral: boolean): Token[][] {
  const names: Token[][] = [];
  for (let at = 0; at < tokens.length; ) {
    const isGroup = tokens[at].text === "(" && (areSeveral || afterGroup(tokens, at) === tokens.length);
    const end = isGroup ? afterGroup(tokens, at) : areSeveral ? at + 1 : tokens.length;
    names.push(isGroup ? tokens.slice(at + 1, end - 1) : tokens.slice(at, end));
    at = end;
  }
  return names;
}

function split(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === separator) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}
