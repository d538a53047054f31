/**
 * Parses Maude's mixfix terms. It finds every reading that kinds, precedences and gathering allow, so that a text with
 * two readings can be refused, where Maude would pick one. The readings that start at each token are memoised.
 */

import type { FlatModule, MaudeOperator } from "./flat-module.js";
import { patternOf } from "./module.js";
import { Refusal, sortAt, type Token } from "./tokens.js";

export type MaudeTerm = MaudeVariable | MaudeApplication;

export interface MaudeVariable {
  readonly name: string;
  readonly sort: string;
  readonly token: Token;
}

export interface MaudeApplication {
  readonly operator: MaudeOperator;
  readonly args: readonly MaudeTerm[];
  readonly token: Token;
}

/** One way to parse the tokens from some start up to `end`. */
export interface Reading {
  readonly term: MaudeTerm;
  readonly kind: string;
  readonly end: number;
  readonly precedence: number;
  /** Its operator, if it is a mixfix term without brackets around it. */
  readonly top: MaudeOperator | null;
  isAmbiguous: boolean;
}

/** The arguments read so far, as a list linked from the last argument. */
interface Arguments {
  readonly last: Reading | null;
  readonly before: Arguments | null;
  readonly end: number;
}

const MAX_DEPTH = 300;
const STEPS_PER_TOKEN = 300;

/** Above every precedence that Maude allows. */
const ANY = 1000;

export class TermParser {
  /** The first token that no reading got past. */
  furthest = 0;
  private readonly found = new Map<string, Reading[]>();
  private depth = 0;
  private stepsLeft: number;

  constructor(
    private readonly module: FlatModule,
    private readonly variables: ReadonlyMap<string, string>,
    private readonly tokens: readonly Token[],
  ) {
    this.stepsLeft = STEPS_PER_TOKEN * (tokens.length + 100);
  }

  /**
   * The readings of precedence up to `most`. A chain such as `a + b + c` is only read as `(a + b) + c`, so an
   * associative operator is `barred` from the top of its own right argument.
   */
  readingsAt(start: number, most: number = ANY, barred: MaudeOperator | null = null): readonly Reading[] {
    if (start >= this.tokens.length) return [];
    const key = `${start} ${most} ${barred?.name} ${barred?.kind}`;
    const known = this.found.get(key);
    if (known !== undefined) return known;
    if (++this.depth > MAX_DEPTH) throw new Refusal(`terms may nest at most ${MAX_DEPTH} deep`, this.tokens[start]);
    const byEnd: Reading[][] = [];
    const add = (reading: Reading): void => {
      this.step(start);
      this.furthest = Math.max(this.furthest, reading.end);
      byEnd[reading.end - start] ??= [];
      const alike = byEnd[reading.end - start];
      const twin = alike.find(({ kind, top }) => kind === reading.kind && top === reading.top);
      if (twin === undefined) alike.push(reading);
      else twin.isAmbiguous = true;
    };
    for (const reading of this.openings(start)) if (reading.precedence <= most) add(reading);
    // A longer reading is made only of shorter ones, so each is known to be ambiguous before it is used.
    for (let length = 0; length < byEnd.length; length++) {
      for (const left of byEnd[length] ?? []) {
        const next = this.tokens[left.end]?.text;
        if (next === undefined) continue;
        for (const operator of [...this.module.find("second", next), ...this.module.find("second", "_")]) {
          const fits = left.precedence <= boundOf(operator, 0) || (left.top === operator && isChain(operator));
          if (operator === barred || precedenceOf(operator) > most || !fits || left.kind !== operator.domain[0])
            continue;
          for (const reading of this.mixfix(operator, 1, { last: left, before: null, end: left.end })) add(reading);
        }
      }
    }
    this.depth--;
    const readings = byEnd.flat();
    this.found.set(key, readings);
    return readings;
  }

  /** The readings that do not begin with an argument. */
  private openings(start: number): Reading[] {
    const { tokens, module } = this;
    const token = tokens[start];
    const readings: Reading[] = [];
    const variable = this.variableAt(start);
    if (variable !== null) readings.push(variable);
    if (token.text === "(") for (const reading of this.bracketed(start)) readings.push(reading);
    const [first, ...others] = patternOf(token.text);
    const nothing = { last: null, before: null };
    for (const operator of module.find("first", first)) {
      const { pattern } = operator;
      // Backquotes may join the tokens of a name.
      if (others.some((part, index) => part === "_" || part !== pattern[index + 1])) continue;
      for (const reading of this.mixfix(operator, 1 + others.length, { ...nothing, end: start + 1 }))
        readings.push({ ...reading, term: { ...reading.term, token } });
    }
    for (const operator of module.find("name", token.text.replaceAll("`", "")))
      readings.push(...this.prefixCall(operator, start + 1));
    return readings;
  }

  private variableAt(start: number): Reading | null {
    const { tokens } = this;
    const token = tokens[start];
    const colon = token.text.lastIndexOf(":");
    let [name, sort, end] = [token.text, this.variables.get(token.text), start + 1];
    if (sort === undefined && colon > 0) {
      name = token.text.slice(0, colon);
      [sort, end] = colon + 1 < token.text.length ? this.sortFrom(start, colon + 1) : sortAt(tokens, start + 1);
      if (sort === "" || (colon + 1 === token.text.length && !sort.startsWith("["))) return null;
    }
    if (sort === undefined) return null;
    return {
      term: { name, sort, token },
      kind: this.module.order.kindOf(sort),
      end,
      precedence: 0,
      top: null,
      isAmbiguous: false,
    };
  }

  /** Reads a sort that begins inside a token, as in `X:List{Nat}`. */
  private sortFrom(place: number, offset: number): [sort: string, next: number] {
    const bare = this.tokens[place].text.slice(offset).replaceAll("`", "");
    const [whole, end] = sortAt(this.tokens, place);
    const sort = whole.slice(this.tokens[place].text.slice(0, offset).replaceAll("`", "").length);
    // A brace after the token may belong to the sort, or begin the next term.
    return this.module.isDeclared(bare) && !this.module.isDeclared(sort) ? [bare, place + 1] : [sort, end];
  }

  private bracketed(start: number): Reading[] {
    return this.readingsAt(start + 1).flatMap((inner) => {
      if (this.tokens[inner.end]?.text !== ")") return [];
      const reading = { ...inner, end: inner.end + 1, precedence: 0, top: null };
      if (!/^\.\w/.test(this.tokens[reading.end]?.text ?? "")) return [reading];
      const [sort, end] = this.sortFrom(reading.end, 1);
      return this.module.order.kindOf(sort) === inner.kind ? [{ ...reading, end }] : [];
    });
  }

  /** Reads the rest of the operator's pattern, from its part number `from`. */
  private mixfix(operator: MaudeOperator, from: number, soFar: Arguments): Reading[] {
    const { pattern, domain } = operator;
    let states = [soFar];
    let place = soFar.last === null ? 0 : 1;
    for (const part of pattern.slice(from)) {
      if (part === "_") {
        const barred = place === 1 && isChain(operator) ? operator : null;
        states = this.withArgument(states, domain[place], boundOf(operator, place), barred);
        place++;
      } else states = this.after(states, part);
    }
    if (domain.length > place) return states.flatMap(({ end }) => this.prefixCall(operator, end));
    const isOpen = pattern[0] === "_" || pattern[pattern.length - 1] === "_";
    return states.map((state) => this.applied(operator, state, isOpen ? operator : null, precedenceOf(operator)));
  }

  /** Reads `(s, t, …)` after the name of an operator. An associative operator takes two arguments or more. */
  private prefixCall(operator: MaudeOperator, start: number): Reading[] {
    const { domain, axioms } = operator;
    const readings: Reading[] = [];
    let states = this.after([{ last: null, before: null, end: start }], "(");
    for (let count = 1; states.length > 0 && (count <= domain.length || axioms.has("associative")); count++) {
      states = this.withArgument(states, domain[Math.min(count, domain.length) - 1], ANY, null);
      if (count >= domain.length)
        for (const state of this.after(states, ")")) readings.push(this.applied(operator, state, null, 0));
      states = this.after(states, ",");
    }
    return readings;
  }

  private withArgument(
    states: readonly Arguments[],
    kind: string,
    most: number,
    barred: MaudeOperator | null,
  ): Arguments[] {
    return states.flatMap((before) =>
      this.readingsAt(before.end, most, barred).flatMap((last) => {
        this.step(before.end);
        return last.kind === kind ? [{ last, before, end: last.end }] : [];
      }),
    );
  }

  private after(states: readonly Arguments[], text: string): Arguments[] {
    const next = states.flatMap((state) =>
      this.tokens[state.end]?.text === text ? [{ ...state, end: state.end + 1 }] : [],
    );
    for (const { end } of next) this.furthest = Math.max(this.furthest, end);
    return next;
  }

  private applied(operator: MaudeOperator, state: Arguments, top: MaudeOperator | null, precedence: number): Reading {
    const args: Reading[] = [];
    for (let link: Arguments | null = state; link?.last; link = link.before) args.push(link.last);
    args.reverse();
    const term = {
      operator,
      args: args.map((arg) => arg.term),
      token: args[0]?.term.token ?? this.tokens[state.end - 1],
    };
    return {
      term,
      kind: operator.kind,
      end: state.end,
      precedence,
      top,
      isAmbiguous: args.some((arg) => arg.isAmbiguous),
    };
  }

  private step(place: number): void {
    if (--this.stepsLeft < 0) throw new Refusal("this term has too many readings: add brackets", this.tokens[place]);
  }
}

/** Flattens nested uses of an associative operator: the arguments of `(a + b) + c` are `a`, `b` and `c`. */
export function flatArguments({ operator, args }: MaudeApplication): readonly MaudeTerm[] {
  if (!operator.axioms.has("associative")) return args;
  const flat: MaudeTerm[] = [];
  for (const waiting = args.toReversed(); waiting.length > 0; ) {
    const next = waiting.pop() as MaudeTerm;
    if ("operator" in next && next.operator === operator) for (const arg of next.args.toReversed()) waiting.push(arg);
    else flat.push(next);
  }
  return flat;
}

function isChain({ pattern, axioms }: MaudeOperator): boolean {
  return axioms.has("associative") && pattern[0] === "_" && pattern[pattern.length - 1] === "_";
}

/** The defaults are Maude's. */
function precedenceOf({ pattern, domain, declarations }: MaudeOperator): number {
  const isClosed = pattern[0] !== "_" && pattern[pattern.length - 1] !== "_";
  const given = declarations.find(({ precedence }) => precedence !== undefined)?.precedence;
  return pattern.includes("_") ? (given ?? (isClosed ? 0 : domain.length === 1 ? 15 : 41)) : 0;
}

/** The highest precedence that an argument may have. */
function boundOf(operator: MaudeOperator, place: number): number {
  const { pattern, declarations } = operator;
  const at = pattern.flatMap((part, index) => (part === "_" ? index : []))[place];
  const isEnclosed = [pattern[at - 1], pattern[at + 1]].every((part) => part !== undefined && part !== "_");
  const usual = isEnclosed ? "&" : isChain(operator) && place === 0 && precedenceOf(operator) > 0 ? "e" : "E";
  const gathering = declarations.find((own) => own.gathering !== undefined)?.gathering?.[place] ?? usual;
  return gathering === "&" ? ANY : precedenceOf(operator) - Number(gathering === "e");
}
