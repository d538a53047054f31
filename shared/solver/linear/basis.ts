import type { Budget } from "../core/budget.js";
import { Completion } from "./completion.js";
import { liftGenerators } from "./project-and-lift.js";
import { type Basis, degreeCeilings, hasH, type LinearSystem } from "./system.js";

/** The completion runs alone for this many steps, within which it ends on nearly every system. */
const HEAD_START = 400;

/** It gets this many while no maxDegree has cut it, since it may yet prove saturation. */
const UNCUT_HEAD_START = 20_000;

/** Lifting writes out every degree, which is hopeless for more coordinates than this. */
const MAX_COORDINATES = 120;

/** Steps of lifting for each of the completion's. Lifting gets most of the time, as it wins most long races. */
const LIFTING_PACE = 2;

/**
 * The completion by rows scales with κ and can prove saturation, but on some dense systems lifting is
 * thousands of times faster, and nothing tells which beforehand. So they alternate. Work is counted in
 * steps and not in time, so the winner is the same on every machine.
 */
export function findBasis(system: LinearSystem, budget: Budget): Basis {
  const ceilings = degreeCeilings(system);
  // Every unknown stands for a non-empty sum, so one that must be 0 makes all generators useless.
  if (ceilings.some((ceiling) => ceiling < 0)) return { generators: [], pruned: 0 };
  const completion = new Completion(system, ceilings, budget);
  let steps = 0;
  do {
    steps += HEAD_START;
    if (completion.run(steps)) return completion.basis;
  } while (completion.basis.pruned === 0 && steps < UNCUT_HEAD_START);
  const maxDegrees = ceilings.map((ceiling, unknown) => Math.min(ceiling, system.maxDegrees[unknown]));
  const coordinates = maxDegrees.reduce((sum, degree) => sum + degree + 1, 0);
  if (coordinates > MAX_COORDINATES) completion.run(Infinity);
  const lifting = liftGenerators(system, maxDegrees);
  while (!completion.run(steps)) {
    const progress = lifting.next();
    // Lifting cannot tell whether the maxDegrees cut anything, so it must assume that they did.
    if (progress.done) return { generators: progress.value, pruned: hasH(system) ? 1 : 0 };
    steps += (progress.value + 1) / LIFTING_PACE;
    budget.spend(progress.value + 1);
  }
  return completion.basis;
}
