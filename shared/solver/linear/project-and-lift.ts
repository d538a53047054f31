/**
 * The generators of a linear system by project-and-lift (Hemmecke, "On the computation of Hilbert bases
 * of cones"). It knows nothing of shifts, but it starts from whole solutions, where the completion by
 * rows can drown in partial ones.
 *
 * Invariant: the rows of the table are the minimal lattice points that are non-negative on the lifted coordinates.
 * At first those are the parameters, and the points are the units. Each step lifts one more coordinate,
 * or holds one unsolved equation to 0, so it ends with the minimal solutions.
 */
import { invariant } from "../core/invariant.js";
import { EQUATION, latticeOf } from "./lattice.js";
import { CoordinateLift } from "./lift-coordinate.js";
import type { GeneratorVector, LinearSystem, Steps } from "./system.js";
import { VectorTable } from "./vector-table.js";

export function* liftGenerators(system: LinearSystem, maxDegrees: readonly number[]): Steps<GeneratorVector[]> {
  const lattice = latticeOf(system, maxDegrees);
  const { parameters } = lattice;
  const coordinates = [...new Set([...parameters, ...lattice.keys.keys()])];
  const table = new VectorTable(coordinates.length);
  for (const unit of lattice.units) table.add(coordinates.map((coordinate) => unit[coordinate]));
  // The key of each column. The first `lifted` columns are the lifted ones.
  const keys = coordinates.map((coordinate) => lattice.keys[coordinate]);
  let lifted = parameters.length;
  // What fits under an allowed vector is allowed.
  const isAllowed = (row: number): boolean => !hasConflict(system, table, row, keys, lifted);
  while (lifted < table.width) {
    const next = lifted;
    const { column, hasBothSigns } = cheapest(table, next);
    table.swapColumns(next, column);
    [keys[next], keys[column]] = [keys[column], keys[next]];
    yield (table.size * table.width) >> 5;
    if (hasBothSigns) {
      const lift = new CoordinateLift(table, next, isAllowed);
      while (!lift.hasEnded) yield lift.advance();
    }
    lifted++;
    dropOutsiders(table, next, keys[next] === EQUATION, isAllowed);
    ASSERT: invariant(
      table.values.subarray(0, table.size * table.width).every((value, at) => value >= 0 || at % table.width > next),
      "no lifted coordinate is negative",
    );
  }
  return generatorsOf(table, keys, system.coefficients.length);
}

/** A row that is 0 at the new column was allowed before, and still is. */
function dropOutsiders(
  table: VectorTable,
  next: number,
  isEquation: boolean,
  isAllowed: (row: number) => boolean,
): void {
  for (let row = table.size - 1; row >= 0; row--) {
    const value = table.at(row, next);
    if (value < 0 || (value > 0 && (isEquation || !isAllowed(row)))) table.remove(row);
  }
}

/** A solution with nothing at degree 0 is a shift of another. */
function generatorsOf(table: VectorTable, keys: readonly number[], unknownCount: number): GeneratorVector[] {
  const columns = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const generators: GeneratorVector[] = [];
  for (let row = 0; row < table.size; row++) {
    const solution = sparseRow(table, row, columns, keys);
    if (solution[0] < unknownCount) generators.push(solution);
  }
  return generators;
}

/** On the lifted columns. Aliens are parameters, and their columns come first. */
function hasConflict(
  { conflicts, coefficients }: LinearSystem,
  table: VectorTable,
  row: number,
  keys: readonly number[],
  lifted: number,
): boolean {
  for (let alien = 0; alien < conflicts.length; alien++) {
    if (table.at(row, alien) === 0) continue;
    for (let column = 0; column < lifted; column++) {
      const isPresent = table.at(row, column) > (column === alien ? 1 : 0);
      if (isPresent && conflicts[alien][keys[column] % coefficients.length] !== 0) return true;
    }
  }
  return false;
}

/** From `first` on, a column that costs nothing, or else the one where most vectors are 0. */
function cheapest({ values, width, size }: VectorTable, first: number): { column: number; hasBothSigns: boolean } {
  let best = first;
  let fewest = Infinity;
  for (let column = first; column < width; column++) {
    let positive = 0;
    let negative = 0;
    for (let at = column; at < size * width; at += width) {
      if (values[at] > 0) positive++;
      else if (values[at] < 0) negative++;
    }
    if (positive === 0 || negative === 0) return { column, hasBothSigns: false };
    if (positive + negative >= fewest) continue;
    best = column;
    fewest = positive + negative;
  }
  return { column: best, hasBothSigns: true };
}

/** `columns` are in the order of their keys. */
function sparseRow(table: VectorTable, row: number, columns: readonly number[], keys: readonly number[]): number[] {
  const entries: number[] = [];
  for (let i = 0; i < columns.length; i++) {
    const value = table.at(row, columns[i]);
    // Left as a float, it would make V8 store the whole list as floats, which slows all that read one.
    if (value !== 0) entries.push(keys[columns[i]], Math.trunc(value));
  }
  return entries;
}
