/** Checks a basis against the definition of a basis element. Only assertions use it. */
import { invariant } from "../core/invariant.js";
import { type Basis, type BasisVector, type LinearSystem, PAIR } from "./system.js";

interface Monomial {
  readonly unknown: number;
  readonly degree: number;
  readonly value: number;
}

export function assertSound(system: LinearSystem, { elements }: Basis): void {
  invariant(new Set(elements.map(String)).size === elements.length, "no basis element is listed twice");
  for (const element of elements) {
    const monomials = monomialsOf(element, system.coefficients.length);
    invariant(isSparse(element), "a basis element has ascending keys and positive values");
    invariant(monomials[0].degree === 0, "a basis element is not a shift of another solution");
    invariant(solves(system, monomials), "a basis element solves its system");
    invariant(
      monomials.every(({ unknown, degree }) => degree <= system.maxDegrees[unknown]),
      "a basis element is within its maxDegrees",
    );
    invariant(!hasConflict(system, monomials), "a basis element holds an alien once, and nothing in conflict with it");
  }
}

function monomialsOf(element: BasisVector, unknownCount: number): Monomial[] {
  const monomials: Monomial[] = [];
  for (let at = 0; at < element.length; at += PAIR) {
    const key = element[at];
    monomials.push({ unknown: key % unknownCount, degree: Math.floor(key / unknownCount), value: element[at + 1] });
  }
  return monomials;
}

function isSparse(element: BasisVector): boolean {
  return element.every((number, at) => (at % PAIR === 1 ? number > 0 : at === 0 || number > element[at - PAIR]));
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
