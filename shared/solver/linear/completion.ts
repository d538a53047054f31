/**
 * The generators of a linear system over ℕ[h], by completion (after Pottier's algorithm for Hilbert
 * bases), carried out up to shifts by h.
 *
 * Rows are balanced in order, lowest degree first. A vector's lead is its first unbalanced row. Two
 * vectors whose leads lie in one equation with opposite signs are shifted until the leads meet, and
 * added. A sum is dropped if a smaller vector under it is already balanced through that row.
 *
 * Invariant: sums are formed in order of their norm, so all that could reduce a sum is known when it
 * is formed, and the basic vectors with a given lead generate all vectors balanced up to that row.
 * It ends because the maxDegrees leave finitely many rows, and at one row a chain of partial sums takes
 * bounded values and is reducible as soon as it repeats one.
 */

import type { Budget } from "../core/budget.js";
import { invariant } from "../core/invariant.js";
import { exact } from "../core/limits.js";
import { compareSequences, hashSequence } from "../core/sequence-table.js";
import { Reducers } from "./reducers.js";
import { type Basis, type GeneratorVector, type LinearSystem, PAIR } from "./system.js";

/** Always stored with lowest degree 0. */
interface Vector {
  readonly entries: readonly number[];
  /** What it leaves unbalanced, keyed by row. */
  readonly residual: readonly number[];
  /** The degree of its lead. */
  readonly level: number;
  /** The largest shift that keeps it within the maxDegrees. */
  readonly slack: number;
  /** The largest shift that keeps it under the ceilings. */
  readonly room: number;
  readonly aliens: readonly number[];
}

/** Vectors of one norm whose leads lie in one equation and have one sign. */
interface Bucket {
  readonly norm: number;
  readonly vectors: Vector[];
}

/** The buckets of one equation and sign. A partial sum has not yet moved past the lead of its parts. */
interface Side {
  readonly basic: Bucket[];
  readonly partial: Bucket[];
}

export class Completion {
  private readonly generators: GeneratorVector[] = [];
  private pruned = 0;
  private norm = 1;
  private steps = 0;
  /** The pairs of buckets left at the current norm, last first, and how far the last of them is. */
  private due: [Bucket, Bucket][] = [];
  private combined = 0;
  /** At `2 * equation` for positive leads, and one further for negative ones. */
  private readonly sides: Side[];
  /** Pairs of buckets to add up, by the norm of their sums. */
  private readonly agenda = new Map<number, [Bucket, Bucket][]>();
  /** The partial sums of the current norm, by hash: many orders of addition reach each one. */
  private readonly partialSums = new Map<number, (readonly number[])[]>();
  private readonly reducers: Reducers;
  private readonly scratch: number[] = [];
  private readonly system: LinearSystem;
  private readonly budget: Budget;

  constructor(system: LinearSystem, ceilings: readonly number[], budget: Budget) {
    this.system = system;
    this.budget = budget;
    this.sides = Array.from({ length: 2 * system.equationCount }, () => ({ basic: [], partial: [] }));
    this.reducers = new Reducers(system.coefficients.length, system.equationCount);
    const { coefficients, maxDegrees, conflicts } = this.system;
    coefficients.forEach((residual, unknown) => {
      const aliens = unknown < conflicts.length ? [unknown] : [];
      const level = this.levelOf(residual);
      this.file(
        { entries: [unknown, 1], residual, level, slack: maxDegrees[unknown], room: ceilings[unknown], aliens },
        true,
      );
    });
  }

  get basis(): Basis {
    return { generators: this.generators, pruned: this.pruned };
  }

  /** Goes on until it has made about `steps` in all, or has ended. Returns whether it has. */
  run(steps: number): boolean {
    while (this.due.length > 0 || this.agenda.size > 0) {
      if (this.steps >= steps) return false;
      if (this.due.length === 0) {
        this.norm = this.nextNorm();
        this.due = (this.agenda.get(this.norm) ?? []).reverse();
        this.agenda.delete(this.norm);
        this.partialSums.clear();
      }
      const [first, second] = this.due[this.due.length - 1];
      const a = first.vectors[this.combined++];
      for (const b of second.vectors) this.combine(a, b);
      if (this.combined < first.vectors.length) continue;
      this.due.pop();
      this.combined = 0;
    }
    return true;
  }

  private nextNorm(): number {
    if (this.agenda.has(this.norm + 1)) return this.norm + 1;
    let least = Infinity;
    for (const norm of this.agenda.keys()) least = Math.min(least, norm);
    return least;
  }

  private combine(a: Vector, b: Vector): void {
    const fixed = a.level >= b.level ? a : b;
    const moved = fixed === a ? b : a;
    const shift = fixed.level - moved.level;
    const steps = 1 + (this.reducers.visits >> 4);
    this.steps += steps;
    this.budget.spend(steps);
    this.reducers.visits = 0;
    if (shift > moved.room || this.conflict(a, b) || this.conflict(b, a)) return;
    const isTooHigh = shift > moved.slack;
    // Only the first cut is worth a reduction test: it settles whether the basis is saturated.
    if (isTooHigh && this.pruned > 0) {
      this.pruned++;
      return;
    }
    if (this.reducers.reducesSum(fixed.entries, moved.entries, shift, fixed.residual[0])) return;
    if (isTooHigh) this.pruned++;
    else this.keep(fixed, moved, shift);
  }

  private keep(fixed: Vector, moved: Vector, shift: number): void {
    const entries = this.add(fixed.entries, moved.entries, shift * this.system.coefficients.length);
    const basic = fixed.residual[1] === -moved.residual[1];
    if (!basic && !this.isNewPartialSum(entries)) return;
    const residual = this.add(fixed.residual, moved.residual, shift * this.system.equationCount);
    ASSERT: {
      const hasMovedOn = residual.length === 0 || residual[0] > fixed.residual[0];
      invariant(
        basic ? hasMovedOn : residual[0] === fixed.residual[0],
        "only a basic sum moves its lead, and forwards",
      );
    }
    if (basic) this.reducers.add(entries, residual.length === 0 ? Infinity : residual[0]);
    if (residual.length === 0) {
      this.generators.push(entries);
      return;
    }
    const slack = Math.min(fixed.slack, moved.slack - shift);
    const room = Math.min(fixed.room, moved.room - shift);
    const aliens = moved.aliens.length === 0 ? fixed.aliens : [...fixed.aliens, ...moved.aliens];
    this.file({ entries, residual, level: this.levelOf(residual), slack, room, aliens }, basic);
  }

  private conflict(a: Vector, b: Vector): boolean {
    const unknownCount = this.system.coefficients.length;
    for (const alien of a.aliens) {
      const conflicts = this.system.conflicts[alien];
      for (let at = 0; at < b.entries.length; at += PAIR) if (conflicts[b.entries[at] % unknownCount]) return true;
    }
    return false;
  }

  private isNewPartialSum(entries: readonly number[]): boolean {
    const hash = hashSequence(entries, entries.length);
    const alike = this.partialSums.get(hash);
    if (alike === undefined) this.partialSums.set(hash, [entries]);
    else if (alike.some((other) => compareSequences(other, entries) === 0)) return false;
    else alike.push(entries);
    return true;
  }

  /** Puts a vector of the current norm in its bucket. Every sum has at least one basic part. */
  private file(vector: Vector, basic: boolean): void {
    const side = 2 * (vector.residual[0] % this.system.equationCount) + (vector.residual[1] > 0 ? 0 : 1);
    const buckets = basic ? this.sides[side].basic : this.sides[side].partial;
    let bucket = buckets.at(-1);
    if (bucket?.norm !== this.norm) {
      bucket = { norm: this.norm, vectors: [] };
      buckets.push(bucket);
      this.schedule(bucket, this.sides[side ^ 1].basic);
      if (basic) this.schedule(bucket, this.sides[side ^ 1].partial);
    }
    bucket.vectors.push(vector);
  }

  private schedule(bucket: Bucket, partners: readonly Bucket[]): void {
    for (const partner of partners) {
      const norm = exact(bucket.norm + partner.norm);
      const pairs = this.agenda.get(norm);
      if (pairs === undefined) this.agenda.set(norm, [[partner, bucket]]);
      else pairs.push([partner, bucket]);
    }
  }

  private levelOf(residual: readonly number[]): number {
    return Math.floor(residual[0] / this.system.equationCount);
  }

  /** a + b, with b's keys raised by `offset`. */
  private add(a: readonly number[], b: readonly number[], offset: number): number[] {
    const sum = this.scratch;
    let length = 0;
    let i = 0;
    let j = 0;
    while (i < a.length || j < b.length) {
      const fromA = j === b.length || (i < a.length && a[i] <= b[j] + offset);
      const key = fromA ? a[i] : b[j] + offset;
      let value = 0;
      if (fromA) {
        value = a[i + 1];
        i += PAIR;
      }
      if (j < b.length && b[j] + offset === key) {
        value = exact(value + b[j + 1]);
        j += PAIR;
      }
      if (value === 0) continue;
      sum[length++] = key;
      sum[length++] = value;
    }
    return sum.slice(0, length);
  }
}
