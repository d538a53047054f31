/**
 * The generators of a linear system by project-and-lift (Hemmecke, "On the computation of Hilbert bases
 * of cones"). It knows nothing of shifts, but it starts from whole solutions, where the completion by
 * rows can drown in partial ones.
 *
 * Invariant: `vectors` are the minimal lattice points that are non-negative on the lifted coordinates.
 * At first those are the parameters, and the points are the units. Each step lifts one more coordinate,
 * or holds one unsolved equation to 0, so it ends with the minimal solutions.
 */
import { invariant } from "../invariant.js";
import { EQUATION, latticeOf } from "./lattice.js";
import { CoordinateLift, type Vector } from "./lift-coordinate.js";
import type { GeneratorVector, LinearSystem, Steps } from "./system.js";

export function* liftGenerators(system: LinearSystem, maxDegrees: readonly number[]): Steps<GeneratorVector[]> {
  const { keys, parameters, units } = latticeOf(system, maxDegrees);
  const unknownCount = system.coefficients.length;
  const lifted = [...parameters];
  const unlifted = [...keys.keys()].filter((coordinate) => !lifted.includes(coordinate));
  // Aliens are parameters, and their coordinates come first. What fits under an allowed vector is allowed.
  const isAllowed = (vector: Vector): boolean =>
    system.conflicts.every(
      (row, alien) =>
        vector[alien] === 0 ||
        lifted.every((at) => vector[at] <= (at === alien ? 1 : 0) || row[keys[at] % unknownCount] === 0),
    );
  let vectors = units;
  while (unlifted.length > 0) {
    const [next] = unlifted.splice(cheapest(vectors, unlifted), 1);
    yield (vectors.length * unlifted.length) >> 3;
    const hasBothSigns = vectors.some((vector) => vector[next] < 0) && vectors.some((vector) => vector[next] > 0);
    const completed = hasBothSigns ? yield* new CoordinateLift(lifted, next, isAllowed).complete(vectors) : vectors;
    if (keys[next] !== EQUATION) lifted.push(next);
    vectors = completed.filter((vector) =>
      keys[next] === EQUATION ? vector[next] === 0 : vector[next] >= 0 && isAllowed(vector),
    );
    ASSERT: invariant(
      vectors.every((vector) => lifted.every((at) => vector[at] >= 0)),
      "no lifted coordinate is negative",
    );
  }
  return vectors
    .map((vector) => vector.flatMap((value, at) => (value === 0 ? [] : [keys[at], value])))
    .filter((solution) => solution[0] < unknownCount);
}

/** The place in `unlifted` of a coordinate that costs nothing, or else of the one where most vectors are 0. */
function cheapest(vectors: readonly Vector[], unlifted: readonly number[]): number {
  let [best, fewest] = [0, Infinity];
  for (let place = 0; place < unlifted.length; place++) {
    let [positive, negative] = [0, 0];
    for (let i = 0; i < vectors.length; i++) {
      const value = vectors[i][unlifted[place]];
      if (value > 0) positive++;
      else if (value < 0) negative++;
    }
    if (positive === 0 || negative === 0) return place;
    if (positive + negative < fewest) [best, fewest] = [place, positive + negative];
  }
  return best;
}
