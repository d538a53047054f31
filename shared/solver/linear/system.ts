/**
 * A homogeneous linear system over the polynomials ℕ[h]. It knows nothing of terms.
 *
 * Sparse vectors here are flat lists `[key, value, key, value, …]` with ascending keys and no zeros.
 */
export interface LinearSystem {
  readonly equationCount: number;
  /** Each unknown's coefficients, keyed by row: `degree * equationCount + equation`. */
  readonly coefficients: readonly (readonly number[])[];
  /** The highest degree that κ allows each unknown. */
  readonly maxDegrees: readonly number[];
  /**
   * The first unknowns are aliens, whose value is 0 or 1. Each has a row here, with a 1 for every
   * unknown that may not be non-zero in a generator where the alien is.
   */
  readonly conflicts: readonly (readonly number[])[];
}

/** A minimal solution with a non-zero constant term, keyed by `degree * unknownCount + unknown`. */
export type GeneratorVector = readonly number[];

export interface Basis {
  readonly generators: readonly GeneratorVector[];
  /** Partial generators that a maxDegree cut. With none, the basis is the same under any larger maxDegrees. */
  readonly pruned: number;
}

export const PAIR = 2;

/** Sets the value at a key of a sparse vector. It is quick if keys mostly come in ascending order. */
export function setEntry(vector: number[], key: number, value: number): void {
  let at = vector.length;
  while (at > 0 && vector[at - PAIR] >= key) at -= PAIR;
  if (at === vector.length) vector.push(key, value);
  else vector.splice(at, vector[at] === key ? PAIR : 0, key, value);
}

/**
 * Bounds on the unknowns' degrees that hold whatever the maxDegrees; negative for one that must be 0.
 *
 * This is our own bound propagation. Values have no negative coefficient, so an unknown's highest term
 * in an equation has the sign of its leading coefficient there. The equation's top degree must cancel,
 * so both signs reach it, and no unknown can reach higher than those of the other sign do. Aliens have
 * degree 0, and the bounds spread from them: in x + h(y) = h²(a), x has ceiling 2 and y has ceiling 1.
 *
 * Invariant: no solution has an unknown above its ceiling. It ends because every pass but the last
 * lowers a ceiling to a whole number, and the first negative one stops it.
 */
export function degreeCeilings(system: LinearSystem): number[] {
  const ceilings = system.coefficients.map((_, unknown) => (unknown < system.conflicts.length ? 0 : Infinity));
  const leaders = leadingTerms(system);
  for (let lowered = true; lowered; ) {
    lowered = false;
    for (const terms of leaders) {
      const reach = [-Infinity, -Infinity];
      for (const { unknown, degree, side } of terms) reach[side] = Math.max(reach[side], degree + ceilings[unknown]);
      for (const { unknown, degree, side } of terms) {
        const ceiling = reach[1 - side] - degree;
        if (ceiling >= ceilings[unknown]) continue;
        ceilings[unknown] = ceiling;
        if (ceiling < 0) return ceilings;
        lowered = true;
      }
    }
  }
  return ceilings;
}

interface LeadingTerm {
  readonly unknown: number;
  readonly degree: number;
  readonly side: number;
}

/** For each equation, the highest term of each of its unknowns. */
function leadingTerms({ coefficients, equationCount }: LinearSystem): LeadingTerm[][] {
  const leaders = Array.from({ length: equationCount }, (): LeadingTerm[] => []);
  coefficients.forEach((rows, unknown) => {
    for (let at = rows.length - PAIR; at >= 0; at -= PAIR) {
      const terms = leaders[rows[at] % equationCount];
      if (terms.at(-1)?.unknown === unknown) continue;
      terms.push({ unknown, degree: Math.floor(rows[at] / equationCount), side: rows[at + 1] > 0 ? 0 : 1 });
    }
  });
  return leaders;
}

/** A computation that can alternate with another. It yields the steps that it has made since it last did. */
export type Steps<Result> = IterableIterator<number, Result, void>;

/** Without h, the maxDegrees play no part. */
export function hasH({ coefficients, equationCount }: Pick<LinearSystem, "coefficients" | "equationCount">): boolean {
  return coefficients.some((rows) => rows[rows.length - PAIR] >= equationCount);
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
