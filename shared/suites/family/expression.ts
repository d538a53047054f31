/** Exact integer expressions, with + - * / % ^ and brackets. */

export type Scope = ReadonlyMap<string, bigint>;
export type Expression = (scope: Scope) => bigint;

export class TemplateError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

const TOKEN = /\s*(\d+|[A-Za-z_]\w*|\.\.|.|$)/sy;
const MAX_TOKENS = 200;
const MAX_BITS = 10_000;

const PRECEDENCE = new Map(Object.entries({ "+": 1, "-": 1, "*": 2, "/": 2, "%": 2, "^": 3 }));

export class ExpressionReader {
  at: number;
  private tokens = 0;
  private readonly source: string;
  private readonly names: readonly string[];

  constructor(source: string, at: number, names: readonly string[]) {
    this.source = source;
    this.at = at;
    this.names = names;
  }

  /** Reads an expression and the token `ending` after it. */
  readUpTo(ending: string): Expression {
    const expression = this.readAbove(0);
    const [token, offset] = this.next();
    if (token !== ending) throw new TemplateError(`expected "${ending}" after this expression`, offset);
    return expression;
  }

  private readAbove(least: number): Expression {
    let expression = this.readOperand();
    for (;;) {
      const [sign, offset] = this.peek();
      const precedence = PRECEDENCE.get(sign) ?? 0;
      if (precedence <= least) return expression;
      this.next();
      const [left, right] = [expression, this.readAbove(sign === "^" ? precedence - 1 : precedence)];
      expression = (scope) => apply(sign, left(scope), right(scope), offset);
    }
  }

  private readOperand(): Expression {
    const [token, offset] = this.next();
    if (token === "(" || token === "{") return this.readUpTo(token === "(" ? ")" : "}");
    if (/^\d/.test(token)) return () => BigInt(token);
    if (this.names.includes(token)) return (scope) => scope.get(token) as bigint;
    const cause = /^\w/.test(token) ? `${token.slice(0, 40)} is not a parameter` : "expected a number or a parameter";
    throw new TemplateError(`${cause}; the names here are: ${this.names.join(", ")}`, offset);
  }

  private peek(): [token: string, offset: number] {
    TOKEN.lastIndex = this.at;
    const token = TOKEN.exec(this.source)?.[1] ?? "";
    return [token, TOKEN.lastIndex - token.length];
  }

  private next(): [token: string, offset: number] {
    const [token, offset] = this.peek();
    if (++this.tokens > MAX_TOKENS)
      throw new TemplateError(`an expression may have at most ${MAX_TOKENS} parts`, offset);
    this.at = offset + token.length;
    return [token, offset];
  }
}

function apply(sign: string, a: bigint, b: bigint, offset: number): bigint {
  if (sign === "+") return a + b;
  if (sign === "-") return a - b;
  if (sign === "/" || sign === "%") {
    if (b === 0n) throw new TemplateError("this divides by 0", offset);
    return sign === "/" ? a / b : a % b;
  }
  if (sign === "^" && b < 0n) throw new TemplateError("this power is negative", offset);
  const bits = (value: bigint): number => value.toString(2).length - 1;
  if ((sign === "*" ? bits(a) + bits(b) : bits(a) * Number(b)) > MAX_BITS)
    throw new TemplateError(`a number may be at most about 2^${MAX_BITS}`, offset);
  return sign === "*" ? a * b : a ** b;
}
