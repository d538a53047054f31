/**
 * Walks the unifiers of an AC problem in a fixed order, from any point, by backtracking: each generator
 * is first taken and then left out. Invariant: no rigid unknown is covered twice. It ends because each
 * step back leaves out a generator that was taken, which moves on in that order.
 */

import type { Budget } from "../../core/budget.js";
import { PAIR } from "../../linear/system.js";
import type { AcProblem } from "./ac-unification.js";

/**
 * One unifier and all the later ones that agree with it on the generators below `floor`. Of two
 * unifiers, the earlier has the first generator in which they differ.
 */
export interface Cursor {
  /** Ascending indices of generators. */
  readonly cover: readonly number[];
  readonly floor: number;
}

export function firstUnifier(problem: AcProblem, budget: Budget): Cursor | null {
  return complete(problem, [], 0, 0, budget);
}

export function nextUnifier(problem: AcProblem, { cover, floor }: Cursor, budget: Budget): Cursor | null {
  const last = cover.at(-1);
  return last === undefined || last < floor ? null : complete(problem, cover.slice(0, -1), last + 1, floor, budget);
}

/** Two cursors that divide the unifiers of one; null if it has only one. */
export function halve(problem: AcProblem, { cover, floor }: Cursor, budget: Budget): [Cursor, Cursor] | null {
  for (const [position, index] of cover.entries()) {
    const without = index < floor ? null : complete(problem, cover.slice(0, position), index + 1, index + 1, budget);
    if (without !== null) return [{ cover, floor: index + 1 }, without];
  }
  return null;
}

/** Adds generators from `from` on to `cover`, and takes back any from `floor` on, until it is a unifier. */
function complete(problem: AcProblem, cover: number[], from: number, floor: number, budget: Budget): Cursor | null {
  const { unknowns, rigidCount, generators } = problem;
  const lastChance = unknowns.map(() => -1);
  const timesCovered = unknowns.map(() => 0);
  const countIn = (index: number, change: number): void => {
    for (let at = 0; at < generators[index].length; at += PAIR) timesCovered[generators[index][at]] += change;
  };
  const fits = (index: number): boolean =>
    generators[index].every((unknown, at) => at % PAIR !== 0 || unknown >= rigidCount || timesCovered[unknown] === 0);
  generators.forEach((generator, index) => {
    for (let at = 0; at < generator.length; at += PAIR) lastChance[generator[at]] = index;
  });
  for (const index of cover) countIn(index, 1);
  budget.spend(generators.length);
  for (let next = from; ; next++) {
    budget.spend();
    if (timesCovered.some((times, unknown) => times === 0 && lastChance[unknown] < next)) {
      if ((cover.at(-1) ?? -1) < floor) return null;
      next = cover.pop() as number;
      countIn(next, -1);
    } else if (next === generators.length) return { cover, floor };
    else if (fits(next)) countIn(cover[cover.push(next) - 1], 1);
  }
}
