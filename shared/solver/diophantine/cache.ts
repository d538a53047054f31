import type { Meter } from "../meter.js";
import { SequenceTable } from "../terms/sequence-table.js";
import { findBasis } from "./basis.js";
import type { Basis, LinearSystem } from "./system.js";

/** Numbers held in keys and generators before the cache starts afresh: a few megabytes. */
const CAPACITY = 500_000;

/** Remembers bases. The same small systems recur within a search and across the cases of a suite. */
export class BasisCache {
  private readonly systems = new SequenceTable();
  private bases: (Basis | undefined)[] = [];
  private held = 0;

  basisOf(system: LinearSystem, meter: Meter): Basis {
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
      basis = findBasis(system, meter);
      this.bases[id] = basis;
      for (const generator of basis.generators) this.held += generator.length;
    }
    return basis;
  }
}

function keyOf({ equationCount, coefficients, budgets, conflicts }: LinearSystem): number[] {
  const key = [equationCount, coefficients.length, conflicts.length];
  coefficients.forEach((rows, unknown) => {
    key.push(budgets[unknown], rows.length);
    for (const number of rows) key.push(number);
  });
  // Constants share one row, and a thousand of them must not make a million flags.
  const firstUses = new Map<readonly number[], number>();
  for (const row of conflicts) {
    key.push(firstUses.get(row) ?? -1);
    if (firstUses.has(row)) continue;
    firstUses.set(row, firstUses.size);
    for (const flag of row) key.push(flag);
  }
  return key;
}
