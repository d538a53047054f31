import type { Budget } from "../core/budget.js";
import { SequenceTable } from "../core/sequence-table.js";
import { findBasis } from "./basis.js";
import { assertSound } from "./soundness.js";
import type { Basis, LinearSystem } from "./system.js";

/** The cache is emptied when its keys and bases hold this many numbers, which is a few megabytes. */
const CAPACITY = 500_000;

/** Remembers bases. The same small systems recur within a search and across the cases of a suite. */
export class BasisCache {
  private readonly systems = new SequenceTable();
  private bases: (Basis | undefined)[] = [];
  private held = 0;

  basisOf(system: LinearSystem, budget: Budget): Basis {
    if (this.held > CAPACITY) {
      this.systems.truncate(0);
      this.bases = [];
      this.held = 0;
    }
    const key = keyOf(system);
    const id = this.systems.intern(key);
    let basis = this.bases[id];
    if (basis === undefined) {
      this.held += key.length;
      basis = findBasis(system, budget);
      ASSERT: assertSound(system, basis);
      this.bases[id] = basis;
      for (const element of basis.elements) this.held += element.length;
    }
    return basis;
  }
}

function keyOf({ equationCount, coefficients, maxDegrees, conflicts }: LinearSystem): number[] {
  const key = [equationCount, coefficients.length, conflicts.length];
  for (let unknown = 0; unknown < coefficients.length; unknown++) {
    const rows = coefficients[unknown];
    key.push(maxDegrees[unknown], rows.length);
    for (let at = 0; at < rows.length; at++) key.push(rows[at]);
  }
  // Constants share one list of flags. It is written once, or a thousand constants would make a million numbers.
  const distinct: (readonly number[])[] = [];
  for (const flags of conflicts) {
    const earlier = distinct.indexOf(flags);
    key.push(earlier);
    if (earlier >= 0) continue;
    distinct.push(flags);
    for (let at = 0; at < flags.length; at++) key.push(flags[at]);
  }
  return key;
}
