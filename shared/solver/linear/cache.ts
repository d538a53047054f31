import type { Budget } from "../core/budget.js";
import { SequenceTable } from "../core/sequence-table.js";
import { findBasis } from "./basis.js";
import { assertSound } from "./soundness.js";
import type { Basis, LinearSystem } from "./system.js";

/** Numbers held in keys and generators before the cache starts afresh: a few megabytes. */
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
      for (const generator of basis.generators) this.held += generator.length;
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
  // Constants share one row, and a thousand of them must not make a million flags.
  const distinct: (readonly number[])[] = [];
  for (const row of conflicts) {
    const earlier = distinct.indexOf(row);
    key.push(earlier);
    if (earlier >= 0) continue;
    distinct.push(row);
    for (let at = 0; at < row.length; at++) key.push(row[at]);
  }
  return key;
}
