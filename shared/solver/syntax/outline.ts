import { parseEquations, type TermFactory } from "./parser.js";
import { type Problem, parseProblem, readAnySpelling } from "./problem.js";
import type { Signature } from "./signature.js";
import { type Symbols, symbolsOf } from "./symbols.js";

export type Outline = Pick<Problem, "signature" | "height">;

/** Refuses what `parseProblem` refuses, but builds no terms. Checking a suite takes little else. */
export function outlineProblem(text: string, vars?: readonly string[], named?: Partial<Symbols>): Outline {
  return (
    readAnySpelling(text, vars, symbolsOf(named), (plain, signature, symbols) => {
      const gauge = new Gauge(signature);
      parseEquations(plain, gauge, symbols);
      const mayOverflow = gauge.product * plain.length > Number.MAX_SAFE_INTEGER;
      return mayOverflow ? null : { signature, height: gauge.height };
    }) ?? parseProblem(text, vars, named)
  );
}

/** Its terms are their heights. */
class Gauge implements TermFactory<number, void> {
  height = 0;
  /** Of every multiplicity that is written. */
  product = 1;
  private readonly signature: Signature;

  constructor(signature: Signature) {
    this.signature = signature;
  }

  name(name: string): number {
    this.signature.admitBare(name);
    return 0;
  }

  apply(name: string, heights: number[]): number {
    this.signature.admit(name, heights.length);
    return this.sum(heights);
  }

  h(power: number, height: number): number {
    return height + power;
  }

  times(factor: number, height: number): number {
    this.product *= factor;
    return height;
  }

  sum(heights: number[]): number {
    let most = 0;
    for (const height of heights) if (height > most) most = height;
    return most;
  }

  whole(height: number): void {
    if (height > this.height) this.height = height;
  }
}
