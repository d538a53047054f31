/**
 * The generators of a linear system by project-and-lift (Hemmecke, "On the computation of Hilbert bases
 * of cones"). It knows nothing of shifts, but it starts from whole solutions, where the completion by
 * rows can drown in partial ones.
 *
 * Invariant: `vectors` are the minimal lattice points that are non-negative on the lifted coordinates.
 * To lift one more, vectors of opposite sign there are added, in order of their norm on the lifted ones,
 * and a sum is kept unless an earlier vector fits under it with the same sign. That is a completion
 * again, and ends for the same reason.
 */
import { exact } from "../limits.js";
import { EQUATION, latticeOf } from "./lattice.js";
import type { LinearSystem, Generator as Solution, Steps } from "./system.js";

type Vector = readonly number[];

const POSITIVE = 0;
const NEGATIVE = 1;

export function* liftGenerators(system: LinearSystem, maxDegrees: readonly number[]): Steps<Solution[]> {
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
    const costs = unlifted.map((coordinate) => pairsAt(vectors, coordinate));
    const [next] = unlifted.splice(costs.indexOf(Math.min(...costs)), 1);
    yield (vectors.length * unlifted.length) >> 3;
    const completed = yield* complete(vectors, lifted, next, isAllowed);
    if (keys[next] !== EQUATION) lifted.push(next);
    vectors = completed.filter((vector) =>
      keys[next] === EQUATION ? vector[next] === 0 : vector[next] >= 0 && isAllowed(vector),
    );
  }
  return vectors
    .map((vector) => vector.flatMap((value, at) => (value === 0 ? [] : [keys[at], value])))
    .filter((solution) => solution[0] < unknownCount);
}

function pairsAt(vectors: readonly Vector[], coordinate: number): number {
  let [positive, negative] = [0, 0];
  for (const vector of vectors) {
    if (vector[coordinate] > 0) positive++;
    else if (vector[coordinate] < 0) negative++;
  }
  return positive * negative;
}

function* complete(
  start: readonly Vector[],
  lifted: readonly number[],
  next: number,
  isAllowed: (sum: Vector) => boolean,
): Steps<Vector[]> {
  const order = [next, ...lifted];
  const all: Vector[] = [];
  const tries = [new DominanceTrie(), new DominanceTrie()];
  const byNorm = [new Map<number, Vector[]>(), new Map<number, Vector[]>()];
  const agenda = new Set<number>();
  const file = (vector: Vector): void => {
    all.push(vector);
    const path = order.map((at) => Math.abs(vector[at]));
    if (vector[next] >= 0) tries[POSITIVE].add(path);
    if (vector[next] <= 0) tries[NEGATIVE].add(path);
    if (vector[next] === 0) return;
    const sign = vector[next] > 0 ? POSITIVE : NEGATIVE;
    const norm = lifted.reduce((sum, at) => exact(sum + vector[at]), 0);
    if (byNorm[sign].get(norm)?.push(vector)) return;
    byNorm[sign].set(norm, [vector]);
    for (const other of byNorm[1 - sign].keys()) agenda.add(exact(norm + other));
  };
  for (const vector of start) file(vector);
  const path = order.map(() => 0);
  while (agenda.size > 0) {
    const norm = [...agenda].reduce((least, other) => Math.min(least, other));
    agenda.delete(norm);
    yield agenda.size >> 2;
    for (const [own, positives] of byNorm[POSITIVE]) {
      const negatives = byNorm[NEGATIVE].get(norm - own);
      for (const a of negatives === undefined ? [] : positives) {
        for (const b of negatives ?? []) {
          for (let i = 0; i < order.length; i++) path[i] = a[order[i]] + b[order[i]];
          const trie = tries[path[0] < 0 ? NEGATIVE : POSITIVE];
          path[0] = Math.abs(path[0]);
          if (trie.holdsBelow(path)) continue;
          const sum = a.map((value, at) => exact(value + b[at]));
          if (isAllowed(sum)) file(sum);
        }
        yield (negatives?.length ?? 0) + ((tries[POSITIVE].takeVisits() + tries[NEGATIVE].takeVisits()) >> 4);
      }
    }
  }
  return all;
}

// The fields of a trie node. Siblings ascend by value.
const VALUE = 0;
const FIRST_CHILD = 1;
const NEXT_SIBLING = 2;
const NONE = 0;

/** Paths of one length. It finds whether any is nowhere above a given one. */
class DominanceTrie {
  private readonly nodes = [0, NONE, NONE];
  private visits = 0;

  add(path: readonly number[]): void {
    const { nodes } = this;
    let node = 0;
    for (const value of path) {
      let link = node + FIRST_CHILD;
      while (nodes[link] !== NONE && nodes[nodes[link] + VALUE] < value) link = nodes[link] + NEXT_SIBLING;
      if (nodes[link] === NONE || nodes[nodes[link] + VALUE] > value)
        nodes[link] = nodes.push(value, NONE, nodes[link]) - 3;
      node = nodes[link];
    }
  }

  holdsBelow(path: readonly number[], node = 0, depth = 0): boolean {
    if (depth === path.length) return true;
    const { nodes } = this;
    this.visits++;
    for (
      let child = nodes[node + FIRST_CHILD];
      child !== NONE && nodes[child + VALUE] <= path[depth];
      child = nodes[child + NEXT_SIBLING]
    ) {
      if (this.holdsBelow(path, child, depth + 1)) return true;
    }
    return false;
  }

  takeVisits(): number {
    const { visits } = this;
    this.visits = 0;
    return visits;
  }
}
