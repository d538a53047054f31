/**
 * Tests that can show that no κ has a unifier. Each views a polynomial through a map that keeps sums and products,
 * takes a polynomial over ℕ to something non-negative, and takes only 0 to 0. So any unifier, however high, gives a
 * solution of the test's formula, and a formula with none refutes them all. docs/theory.md has the argument.
 */
import { cancelCoefficients, type View } from "./encoding.js";
import { allOf, cancel, type Product, sumOf } from "./formula.js";

export interface Refutation {
  readonly view: View;
  /** Why there is no unifier, if its formula has no solution. */
  readonly reason: string;
}

/** In a higher problem, the powers of a weight have too many digits. */
const MAX_WEIGHED_HEIGHT = 1000;

/** How many degrees above the problem's own height are kept exactly, and the most in all. */
const EXTRA_DEGREES = 8;
const MAX_LOWEST_DEGREES = 64;

/** For a problem of this height. The tests that refute most often, and cost least, come first. */
export function refutationsFor(height: number): Refutation[] {
  const counting = byResidue(1, "the two sides cannot have the same number of summands of each kind");
  if (height === 0) return [counting];
  const weighing = (...factors: [bigint, bigint][]): Refutation[] =>
    height > MAX_WEIGHED_HEIGHT ? [] : factors.map(([numerator, denominator]) => byWeight(numerator, denominator));
  return [
    counting,
    ...weighing([2n, 1n], [1n, 2n]),
    byLowestDegrees(Math.min(height + EXTRA_DEGREES, MAX_LOWEST_DEGREES)),
    ...weighing([3n, 1n], [10n, 1n], [1n, 10n], [3n, 2n], [2n, 3n]),
    ...[4, 6, 5, 7].map((period) =>
      byResidue(
        period,
        `the two sides cannot have the same summands, even if powers of h are counted modulo ${period}`,
      ),
    ),
  ];
}

/** Reads h as multiplication by a positive number. If that is whole, so is the value of every polynomial. */
function byWeight(numerator: bigint, denominator: bigint): Refutation {
  const factor = denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
  const view: View = {
    declare(formula, variable, { atom }) {
      const weight = formula.declare(`w${variable}_${atom}`, denominator === 1n ? "Int" : "Real");
      return { coefficients: [weight], isPresent: `(> ${weight} 0)` };
    },
    cancel(multiples) {
      // The sum is multiplied by a power of the denominator, so that its coefficients are whole.
      const top = multiples.reduce((most, { degree }) => Math.max(most, degree), 0);
      return cancel(
        multiples.map(({ polynomial, degree, multiplicity }) => [
          multiplicity * numerator ** BigInt(degree) * denominator ** BigInt(top - degree),
          polynomial.coefficients[0],
        ]),
      );
    },
  };
  return { view, reason: `the two sides cannot have the same weight if each h multiplies a weight by ${factor}` };
}

/** Adds up the coefficients whose degrees are equal modulo the period. */
function byResidue(period: number, reason: string): Refutation {
  const residues = Array.from({ length: period }, (_, residue) => residue);
  const view: View = {
    declare: declaring(period),
    cancel: (multiples) =>
      allOf(
        residues.map((residue) =>
          cancel(
            multiples.flatMap(({ polynomial, degree, multiplicity }): Product[] => {
              const coefficient = polynomial.coefficients[(residue - (degree % period) + period) % period];
              return coefficient === undefined ? [] : [[multiplicity, coefficient]];
            }),
          ),
        ),
      ),
  };
  return { view, reason };
}

/** Keeps the lowest coefficients, and one more number for the sum of all the others. */
function byLowestDegrees(degrees: number): Refutation {
  const view: View = {
    declare: declaring(degrees + 1),
    cancel: (multiples) =>
      allOf([
        cancelCoefficients(multiples, degrees),
        cancel(multiples.map(({ polynomial, multiplicity }) => [multiplicity, sumOf(polynomial.coefficients)])),
      ]),
  };
  const reason = `the two sides cannot agree on the summands under fewer than ${degrees} h, and on the number of the others`;
  return { view, reason };
}

function declaring(length: number): View["declare"] {
  return (formula, variable, { atom }) => {
    const coefficients = Array.from({ length }, (_, i) => formula.declare(`n${variable}_${atom}_${i}`, "Int"));
    return { coefficients, isPresent: `(>= ${sumOf(coefficients)} 1)` };
  };
}
