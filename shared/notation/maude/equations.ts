/** Reads the equations of a command, and finds the equations of its module that can affect it. */

import { append } from "../../solver/index.js";
import type { FlatModule, MaudeOperator } from "./flat-module.js";
import { quote, type Statement } from "./module.js";
import { flatArguments, type MaudeTerm, type MaudeVariable, type Reading, TermParser } from "./terms.js";
import { afterGroup, Refusal, type Token } from "./tokens.js";

export type Sides = readonly [left: MaudeTerm, right: MaudeTerm];

/** Parses `s =? t /\ …`. A module may declare `=?` or `/\` as an operator, so the tokens cannot be split at them first. */
export function readSystem(module: FlatModule, tokens: readonly Token[], command: Token): Sides[] {
  /** The equations read so far, linked from the last. */
  interface Chain {
    readonly sides: readonly Reading[];
    readonly before: Chain | null;
    isAmbiguous: boolean;
  }
  const parser = new TermParser(module, module.top.variables, tokens);
  const chains: (Chain | null | undefined)[] = [null];
  for (let start = 0; start < tokens.length; start++) {
    const before = chains[start];
    if (before === undefined) continue;
    for (const sides of pairsAt(parser, tokens, start, "=?")) {
      const { end } = sides[1];
      if (end < tokens.length && (tokens[end].text !== "/\\" || end + 1 === tokens.length)) continue;
      const isAmbiguous =
        chains[end + 1] !== undefined || before?.isAmbiguous || sides.some((side) => side.isAmbiguous);
      chains[end + 1] = { sides, before, isAmbiguous };
    }
  }
  const whole = chains[tokens.length + 1];
  if (whole?.isAmbiguous) throw new Refusal("this command can be read in two ways: add brackets", tokens[0]);
  if (!whole) throw whyUnreadable(module, tokens, parser.furthest, command);
  const system: Sides[] = [];
  for (let link: Chain | null = whole; link !== null; link = link.before)
    system.push([link.sides[0].term, link.sides[1].term]);
  return system.reverse();
}

function pairsAt(parser: TermParser, tokens: readonly Token[], start: number, sign: string): Reading[][] {
  return parser
    .readingsAt(start)
    .flatMap((left) =>
      tokens[left.end]?.text !== sign
        ? []
        : parser.readingsAt(left.end + 1).flatMap((right) => (right.kind === left.kind ? [[left, right]] : [])),
    );
}

function whyUnreadable(module: FlatModule, tokens: readonly Token[], furthest: number, command: Token): Refusal {
  const { name, variables } = module.top;
  const known = new Set([
    ..."(),",
    "=?",
    "/\\",
    ...variables.keys(),
    ...module.operators.flatMap((own) => [own.name, ...own.pattern]),
  ]);
  const unknown = tokens
    .slice(furthest)
    .find(({ text }) => !known.has(text.replaceAll("`", "")) && !/.:|^\.\w/.test(text));
  if (unknown === undefined)
    return new Refusal(
      `this does not fit the operators and sorts of ${name}`,
      tokens[furthest] ?? tokens[0] ?? command,
    );
  const base = unknown.text.replace(/\^\d+$/, "");
  const [declaration] = [...module.find("first", base), ...module.find("name", base)]
    .flatMap(({ declarations }) => declarations)
    .filter(({ inexpressible }) => inexpressible === "iter");
  if (declaration !== undefined) return new Refusal(`ACh has no iter, which ${quote(declaration)} declares`, unknown);
  if (unknown.text === "such") return new Refusal("ACh unification has no irreducibility constraints", unknown);
  return new Refusal(
    `${unknown.text.slice(0, 60)} is not declared in ${name}; achunify knows none of Maude's built-in operators`,
    unknown,
  );
}

/** An equation which says that `hom` distributes over `sum`, for variables of the given sort. */
export interface Homomorphism extends Statement {
  readonly hom: MaudeOperator;
  readonly sum: MaudeOperator;
  readonly sort: string;
}

type Law = Statement | Homomorphism;

/** The equations of a module, indexed by the operators and kinds whose terms they can rewrite. */
export class Laws {
  private readonly byOperator = new Map<MaudeOperator, Law[]>();
  private readonly byKind = new Map<string, Law[]>();

  constructor(readonly module: FlatModule) {
    const byToken = new Map<string, MaudeOperator[]>();
    for (const operator of module.operators) {
      const words = operator.pattern.filter((part) => !"_(),".includes(part));
      for (const word of [operator.name, words[0] ?? ""]) append(byToken, word, operator);
    }
    for (const statement of module.equations) {
      const tokens = withoutLabel(statement.tokens.slice(1));
      const parser = new TermParser(module, statement.variables, tokens);
      let lefts: readonly Reading[] = [];
      let homomorphism: Homomorphism | undefined;
      try {
        lefts = parser.readingsAt(0).filter(({ end }) => tokens[end]?.text === "=");
        if (statement.tokens[0].text === "eq") homomorphism = homomorphismIn(statement, parser, tokens);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      if (homomorphism !== undefined) append(this.byOperator, homomorphism.hom, homomorphism);
      else if (lefts.length > 0) for (const { term, kind } of lefts) this.addByTop(term, kind, statement);
      else {
        // The left side cannot be parsed, perhaps for a built-in symbol. So any operator in it may be at its top.
        const sign = tokens.findIndex(({ text }) => text === "=");
        const isCall = tokens[1]?.text === "(" && afterGroup(tokens, 1) === sign;
        const words = isCall
          ? [tokens[0].text]
          : ["", ...tokens.slice(0, sign < 0 ? undefined : sign).map(({ text }) => text)];
        for (const word of new Set(words))
          for (const operator of byToken.get(word) ?? []) append(this.byOperator, operator, statement);
      }
    }
  }

  about(operator: MaudeOperator): readonly Law[] {
    return [...(this.byOperator.get(operator) ?? []), ...this.aboutKind(operator.kind)];
  }

  aboutKind(kind: string): readonly Law[] {
    return this.byKind.get(kind) ?? [];
  }

  /** A variable matches any term of its kind. So may a left side that collapses to a variable by a unit or idempotence. */
  private addByTop(term: MaudeTerm, kind: string, law: Law): void {
    if ("sort" in term) append(this.byKind, kind, law);
    else append(this.byOperator, term.operator, law);
    if ("sort" in term || !(term.operator.axioms.has("unit") || term.operator.axioms.has("idempotent"))) return;
    const others = flatArguments(term).filter((arg) => !("sort" in arg));
    if (others.length === 0) append(this.byKind, kind, law);
    else if (others.length === 1) this.addByTop(others[0], kind, law);
  }
}

function withoutLabel(tokens: readonly Token[]): readonly Token[] {
  return tokens[0]?.text === "[" && tokens[2]?.text === "]" && tokens[3]?.text === ":" ? tokens.slice(4) : tokens;
}

/** Recognises e(X + Y) = e(X) + e(Y), facing either way. */
function homomorphismIn(statement: Statement, parser: TermParser, tokens: readonly Token[]): Homomorphism | undefined {
  const isWhole = ({ end }: Reading): boolean =>
    end === tokens.length ||
    (tokens[end].text === "[" && !tokens.slice(end).some(({ text }) => /^(?:owise|otherwise)$/.test(text)));
  const [pair, ...others] = pairsAt(parser, tokens, 0, "=").filter(([, right]) => isWhole(right));
  if (pair === undefined || others.length > 0 || pair.some(({ isAmbiguous }) => isAmbiguous)) return undefined;
  const found = distributes(pair[0].term, pair[1].term) ?? distributes(pair[1].term, pair[0].term);
  return found && { ...statement, ...found };
}

/** Whether `image` is e(X + Y) and `images` is e(X) + e(Y). */
function distributes(image: MaudeTerm, images: MaudeTerm): Omit<Homomorphism, keyof Statement> | undefined {
  if ("sort" in image || "sort" in images || image.args.length !== 1) return undefined;
  const [inner] = image.args;
  if ("sort" in inner || inner.operator !== images.operator || inner.args.length !== 2 || images.args.length !== 2)
    return undefined;
  const outside = images.args.map((arg) =>
    "operator" in arg && arg.operator === image.operator ? arg.args[0] : undefined,
  );
  const namesOf = (terms: readonly (MaudeTerm | undefined)[]): string[] =>
    terms.flatMap((term) => (term !== undefined && "sort" in term ? `${term.name}:${term.sort}` : [])).sort();
  const names = namesOf(inner.args);
  const [first, second] = inner.args as MaudeVariable[];
  const isLaw = new Set(names).size === 2 && `${names}` === `${namesOf(outside)}` && first.sort === second.sort;
  return isLaw ? { hom: image.operator, sum: inner.operator, sort: first.sort } : undefined;
}
