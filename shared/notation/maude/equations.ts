/** The equations of a command, and what the equations of a module mean for it. */

import { append } from "../../solver/index.js";
import type { Statement } from "./module.js";
import { flatArguments, type Reading, type Term, TermParser, type Variable } from "./terms.js";
import type { Operator, Theory } from "./theory.js";
import { afterGroup, Refusal, type Token } from "./tokens.js";

export type Sides = readonly [left: Term, right: Term];

/** Parses `s =? t /\ …`. Either sign may be an operator too, so they are not looked for beforehand. */
export function readSystem(theory: Theory, tokens: readonly Token[], command: Token): Sides[] {
  interface Chain {
    readonly sides: readonly Reading[];
    readonly before: Chain | null;
    isAmbiguous: boolean;
  }
  const parser = new TermParser(theory, theory.module.variables, tokens);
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
  if (!whole) throw whyUnreadable(theory, tokens, parser.furthest, command);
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

function whyUnreadable(theory: Theory, tokens: readonly Token[], furthest: number, command: Token): Refusal {
  const { name, variables } = theory.module;
  const known = new Set([
    ..."(),",
    "=?",
    "/\\",
    ...variables.keys(),
    ...theory.operators.flatMap((own) => [own.name, ...own.pattern]),
  ]);
  const stranger = tokens
    .slice(furthest)
    .find(({ text }) => !known.has(text.replaceAll("`", "")) && !/.:|^\.\w/.test(text));
  if (stranger === undefined)
    return new Refusal(
      `this does not fit the operators and sorts of ${name}`,
      tokens[furthest] ?? tokens[0] ?? command,
    );
  const iterated = theory
    .find("first", stranger.text.replace(/\^\d+$/, ""))
    .concat(theory.find("name", stranger.text.replace(/\^\d+$/, "")));
  const [declaration] = iterated
    .flatMap(({ declarations }) => declarations)
    .filter(({ axioms }) => axioms.includes("iter"));
  if (declaration !== undefined) return new Refusal(`ACh has no iter, which ${quote(declaration)} declares`, stranger);
  if (stranger.text === "such") return new Refusal("ACh unification has no irreducibility constraints", stranger);
  return new Refusal(
    `${stranger.text.slice(0, 60)} is not declared in ${name}; achunify knows none of Maude's built-in operators`,
    stranger,
  );
}

export function quote({ source, tokens }: Statement): string {
  return source.quote(tokens);
}

export interface Law {
  readonly statement: Statement;
  /** Set if it says that an operator is a homomorphism. */
  readonly homomorphism?: { readonly hom: Operator; readonly sum: Operator; readonly sort: string };
}

/** The equations of a theory, by the operators whose terms they can rewrite. */
export class Laws {
  private readonly byOperator = new Map<Operator, Law[]>();
  private readonly byKind = new Map<string, Law[]>();

  constructor(theory: Theory) {
    const byToken = new Map<string, Operator[]>();
    for (const operator of theory.operators) {
      const words = operator.pattern.filter((part) => !"_(),".includes(part));
      for (const word of [operator.name, words[0] ?? ""]) append(byToken, word, operator);
    }
    for (const statement of theory.equations) {
      const tokens = withoutLabel(statement.tokens.slice(1));
      const parser = new TermParser(theory, statement.module.variables, tokens);
      const homomorphism =
        statement.tokens[0].text === "eq" ? attempt(() => homomorphismIn(parser, tokens)) : undefined;
      const law = { statement, homomorphism };
      const lefts = attempt(() => parser.readingsAt(0).filter(({ end }) => tokens[end]?.text === "=")) ?? [];
      if (homomorphism !== undefined) append(this.byOperator, homomorphism.hom, law);
      else if (lefts.length > 0) for (const { term, kind } of lefts) this.addByTop(term, kind, law);
      else {
        // With built-in symbols in it, its top may be any operator that it names.
        const sign = tokens.findIndex(({ text }) => text === "=");
        const isCall = tokens[1]?.text === "(" && afterGroup(tokens, 1) === sign;
        const words = isCall
          ? [tokens[0].text]
          : ["", ...tokens.slice(0, sign < 0 ? undefined : sign).map(({ text }) => text)];
        for (const word of new Set(words))
          for (const operator of byToken.get(word) ?? []) append(this.byOperator, operator, law);
      }
    }
  }

  about(operator: Operator): readonly Law[] {
    return [...(this.byOperator.get(operator) ?? []), ...this.aboutKind(operator.kind)];
  }

  aboutKind(kind: string): readonly Law[] {
    return this.byKind.get(kind) ?? [];
  }

  /** A variable matches any term of its kind, and so may a term that can collapse to one. */
  private addByTop(term: Term, kind: string, law: Law): void {
    if ("sort" in term) append(this.byKind, kind, law);
    else append(this.byOperator, term.operator, law);
    if ("sort" in term || !(term.operator.axioms.has("id:") || term.operator.axioms.has("idem"))) return;
    const others = flatArguments(term).filter((arg) => !("sort" in arg));
    if (others.length === 0) append(this.byKind, kind, law);
    else if (others.length === 1) this.addByTop(others[0], kind, law);
  }
}

function withoutLabel(tokens: readonly Token[]): readonly Token[] {
  return tokens[0]?.text === "[" && tokens[2]?.text === "]" && tokens[3]?.text === ":" ? tokens.slice(4) : tokens;
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** e(X + Y) = e(X) + e(Y), facing either way. */
function homomorphismIn(parser: TermParser, tokens: readonly Token[]): Law["homomorphism"] {
  const isWhole = ({ end }: Reading): boolean =>
    end === tokens.length ||
    (tokens[end].text === "[" && !tokens.slice(end).some(({ text }) => /^(?:owise|otherwise)$/.test(text)));
  const [pair, ...others] = pairsAt(parser, tokens, 0, "=").filter(([, right]) => isWhole(right));
  if (pair === undefined || others.length > 0 || pair.some(({ isAmbiguous }) => isAmbiguous)) return undefined;
  return distributes(pair[0].term, pair[1].term) ?? distributes(pair[1].term, pair[0].term);
}

function distributes(image: Term, images: Term): Law["homomorphism"] {
  if ("sort" in image || "sort" in images || image.args.length !== 1) return undefined;
  const [inner] = image.args;
  if ("sort" in inner || inner.operator !== images.operator || inner.args.length !== 2 || images.args.length !== 2)
    return undefined;
  const outside = images.args.map((arg) =>
    "operator" in arg && arg.operator === image.operator ? arg.args[0] : undefined,
  );
  const namesOf = (terms: readonly (Term | undefined)[]): string[] =>
    terms.flatMap((term) => (term !== undefined && "sort" in term ? `${term.name}:${term.sort}` : [])).sort();
  const names = namesOf(inner.args);
  const [first, second] = inner.args as Variable[];
  const isLaw = new Set(names).size === 2 && `${names}` === `${namesOf(outside)}` && first.sort === second.sort;
  return isLaw ? { hom: image.operator, sum: inner.operator, sort: first.sort } : undefined;
}
