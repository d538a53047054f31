/** What a generator must be, checked from the definition. Only assertions use it. */
import { invariant } from "../core/invariant.js";
import { type Basis, type GeneratorVector, type LinearSystem, PAIR } from "./system.js";

interface Monomial {
  readonly unknown: number;
  readonly degree: number;
  readonly value: number;
}

export function assertSound(system: LinearSystem, { generators }: Basis): void {
  invariant(new Set(generators.map(String)).size === generators.length, "no generator is listed twice");
  for (const generator of generators) {
    const monomials = monomialsOf(generator, system.coefficients.length);
    invariant(isSparse(generator), "a generator has ascending keys and positive values");
    invariant(monomials[0].degree === 0, "a generator is not a shift of another solution");
    invariant(solves(system, monomials), "a generator solves its system");
    invariant(
      monomials.every(({ unknown, degree }) => degree <= system.maxDegrees[unknown]),
      "a generator is within its maxDegrees",
    );
    invariant(!hasConflict(system, monomials), "a generator holds an alien once, and nothing in conflict with it");
  }
}

function monomialsOf(generator: GeneratorVector, unknownCount: number): Monomial[] {
  const monomials: Monomial[] = [];
  for (let at = 0; at < generator.length; at += PAIR) {
    const key = generator[at];
    monomials.push({ unknown: key % unknownCount, degree: Math.floor(key / unknownCount), value: generator[at + 1] });
  }
  return monomials;
}

function isSparse(generator: GeneratorVector): boolean {
  return generator.every((number, at) => (at % PAIR === 1 ? number > 0 : at === 0 || number > generator[at - PAIR]));
}

/** A product of two safe integers need not be one, so the sums are in BigInt. */
function solves({ coefficients, equationCount }: LinearSystem, monomials: readonly Monomial[]): boolean {
  const sums = new Map<number, bigint>();
  for (const { unknown, degree, value } of monomials) {
    const own = coefficients[unknown];
    for (let at = 0; at < own.length; at += PAIR) {
      const row = own[at] + degree * equationCount;
      sums.set(row, (sums.get(row) ?? 0n) + BigInt(own[at + 1]) * BigInt(value));
    }
  }
  return [...sums.values()].every((sum) => sum === 0n);
}

function hasConflict({ conflicts }: LinearSystem, monomials: readonly Monomial[]): boolean {
  return monomials.some(
    (alien) =>
      alien.unknown < conflicts.length &&
      (alien.value > 1 || monomials.some((other) => other !== alien && conflicts[alien.unknown][other.unknown] === 1)),
  );
}
