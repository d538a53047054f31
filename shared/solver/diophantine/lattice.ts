import { exact } from "../limits.js";
import { type LinearSystem, PAIR } from "./system.js";

/**
 * The solutions of a system with every degree written out, by parameters. A coordinate is one unknown
 * at one degree, or an equation that could not be solved for any.
 */
export interface Lattice {
  /** Each coordinate's key in a generator, ascending; then `EQUATION` for each one that must be 0. */
  readonly keys: readonly number[];
  /** The coordinates that may take any values, and determine the others. The aliens are among them. */
  readonly parameters: readonly number[];
  /** For each parameter, all the coordinates when it is 1 and the others are 0. */
  readonly units: readonly (readonly number[])[];
}

export const EQUATION = -1;

/** Gaussian elimination on coefficients of ±1 only, so that every integer choice of parameters is a solution. */
export function latticeOf(
  { coefficients, equationCount, conflicts }: LinearSystem,
  maxDegrees: readonly number[],
): Lattice {
  const unknownCount = coefficients.length;
  const keys: number[] = [];
  for (let key = 0; key < (Math.max(...maxDegrees) + 1) * unknownCount; key++) {
    if (Math.floor(key / unknownCount) <= maxDegrees[key % unknownCount]) keys.push(key);
  }
  const byRow = new Map<number, number[]>();
  keys.forEach((key, column) => {
    const own = coefficients[key % unknownCount];
    for (let at = 0; at < own.length; at += PAIR) {
      const row = own[at] + Math.floor(key / unknownCount) * equationCount;
      const values = byRow.get(row) ?? keys.map(() => 0);
      byRow.set(row, values.with(column, own[at + 1]));
    }
  });
  const rows = [...byRow].sort((a, b) => a[0] - b[0]).map(([, values]) => values);
  const pivots = rows.map((row) => {
    const pivot = row.findIndex((value, column) => column >= conflicts.length && Math.abs(value) === 1);
    for (const other of pivot < 0 ? [] : rows) {
      const factor = other === row ? 0 : other[pivot] * row[pivot];
      if (factor !== 0)
        for (const [column, value] of row.entries()) other[column] = exact(other[column] - exact(factor * value));
    }
    return pivot;
  });
  const parameters = [...keys.keys()].filter((column) => !pivots.includes(column));
  const unsolved = rows.filter((row, index) => pivots[index] < 0 && row.some((value) => value !== 0));
  const units = parameters.map((parameter) => {
    const unit = keys.map((_, column): number => (column === parameter ? 1 : 0));
    for (const [index, pivot] of pivots.entries())
      if (pivot >= 0) unit[pivot] = 0 - rows[index][parameter] * rows[index][pivot];
    return unit.concat(unsolved.map((row) => row[parameter]));
  });
  return { keys: keys.concat(unsolved.map(() => EQUATION)), parameters, units };
}
