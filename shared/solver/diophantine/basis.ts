import type { Meter } from "../meter.js";
import { Completion } from "./completion.js";
import { liftGenerators } from "./lifting.js";
import { type Basis, degreeCeilings, hasH, type LinearSystem } from "./system.js";

/** Nearly every system is done within this many steps of the completion. */
const HEAD_START = 20_000;

/** A completion that is finding generators is not drowning, so each one earns it this many more. */
const STEPS_PER_GENERATOR = 4000;

/** Lifting writes out every degree, which is hopeless for more coordinates than this. */
const MAX_COORDINATES = 120;

/**
 * The completion by rows scales with κ and can prove saturation, but on some dense systems lifting is
 * hundreds of times faster, and nothing tells which beforehand. So they take turns. Turns are counted in
 * steps and not in time, so the winner is the same on every machine.
 */
export function findBasis(system: LinearSystem, meter: Meter): Basis {
  const ceilings = degreeCeilings(system);
  // Every unknown stands for a non-empty sum, so one that must be 0 makes all generators useless.
  if (ceilings.some((ceiling) => ceiling < 0)) return { generators: [], pruned: 0 };
  const completion = new Completion(system, ceilings, meter);
  if (completion.run(HEAD_START)) return completion.basis;
  const maxDegrees = ceilings.map((ceiling, unknown) => Math.min(ceiling, system.budgets[unknown]));
  const coordinates = maxDegrees.reduce((sum, degree) => sum + degree + 1, 0);
  if (coordinates > MAX_COORDINATES) completion.run(Infinity);
  const lifting = liftGenerators(system, maxDegrees);
  for (
    let steps = 0;
    !completion.run(HEAD_START + steps + STEPS_PER_GENERATOR * completion.basis.generators.length);
  ) {
    const turn = lifting.next();
    // Lifting cannot tell whether the budgets cut anything, so it must assume that they did.
    if (turn.done) return { generators: turn.value, pruned: hasH(system) ? 1 : 0 };
    steps += turn.value + 1;
    meter.step(turn.value + 1);
  }
  return completion.basis;
}
