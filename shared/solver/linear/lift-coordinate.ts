/**
 * One step of project-and-lift.ts: the minimal lattice points once the sign of one more coordinate
 * matters. A vector fits under another if it is no larger on the lifted coordinates, and lies between
 * 0 and the other on the new one. Vectors of opposite sign there are added, in order of their norm on
 * the lifted coordinates, and a sum is kept unless an earlier vector fits under it.
 *
 * Invariant: when the sums of one norm are formed, all minimal vectors of smaller norm are kept. For a
 * minimal vector is a sum of smaller kept ones, and if two of those have opposite signs, they can be
 * traded for vectors that fit under their sum, with less to cancel; at last it is the sum of just two.
 * It ends by Dickson's lemma: no kept sum has the profile of an earlier vector under its own.
 *
 * Only vectors of at most half a sum's norm are tried as reducers, and those are few. For a sum that
 * is not minimal is made of two or more minimal vectors that fit under it, and their norms add up to
 * its own. A minimal sum can only be a repeat of another of its norm, which a hash finds.
 */
import { invariant } from "../core/invariant.js";
import { exact } from "../core/limits.js";
import { ascending, sort } from "../core/lists.js";
import { KnownSums } from "./known-sums.js";
import { LiftReducers, NO_ROW } from "./lift-reducers.js";
import { type Bounds, Sieve } from "./sieve.js";
import { BLOCK, lowestBit, membersOf } from "./threshold-index.js";
import type { VectorTable } from "./vector-table.js";

/** Work is counted in entries read. Trying a sum costs about this many, and a block of reducers this many. */
const READS_PER_SUM = 128;
const READS_PER_BLOCK = 16;
const READS_PER_STEP = 80;
const READS_PER_TURN = 512 * READS_PER_STEP;

const UNNUMBERED = -1;

/** The rows of one norm and one sign. It is complete before any of its sums is formed. */
interface Group {
  readonly rows: number[];
  /** For each row, once it has been sieved with. */
  readonly bounds: Bounds[];
  /** The sieve's number for the first row. */
  firstPartner: number;
}

interface Level {
  readonly norm: number;
  /** Of any sign. */
  readonly rows: number[];
  readonly positive: Group;
  readonly negative: Group;
}

/** The lifted coordinates are the table's columns before `next`. */
export class CoordinateLift {
  private readonly levels = new Map<number, Level>();
  private readonly positiveLevels: Level[] = [];
  private readonly negativeLevels: Level[] = [];
  /** The norms of the levels that are not among the reducers yet. */
  private tooLarge: number[] = [];
  /** The norms at which there are sums to form. */
  private readonly agenda = new Set<number>();
  private norm = 0;
  /** The pairs of groups left at that norm, last first, and how many rows of the last one are done. */
  private due: [own: Group, partners: Group][] = [];
  private done = 0;
  private reads = 0;
  private readonly reducers: LiftReducers;
  private readonly sieve: Sieve;
  private readonly known: KnownSums;
  private readonly table: VectorTable;
  private readonly next: number;
  private readonly isAllowed: (row: number) => boolean;

  constructor(table: VectorTable, next: number, isAllowed: (row: number) => boolean) {
    this.table = table;
    this.next = next;
    this.isAllowed = isAllowed;
    this.reducers = new LiftReducers(table, next);
    this.sieve = new Sieve(table, next);
    this.known = new KnownSums(table, next);
    for (let row = 0; row < table.size; row++) this.file(row, this.normOf(row));
  }

  get hasEnded(): boolean {
    return this.due.length === 0 && this.agenda.size === 0;
  }

  /** Goes on for a while adding the new minimal vectors to the table. Returns the steps that it took. */
  advance(): number {
    this.reads = 0;
    while (this.reads < READS_PER_TURN && !this.hasEnded) {
      if (this.due.length === 0) this.startNextNorm();
      else this.addUpNextRow();
    }
    return Math.floor(this.reads / READS_PER_STEP);
  }

  private startNextNorm(): void {
    let norm = Infinity;
    for (const due of this.agenda) if (due < norm) norm = due;
    this.agenda.delete(norm);
    this.reads += READS_PER_BLOCK * (this.agenda.size + this.levels.size);
    this.norm = norm;
    this.admitReducers(norm);
    this.known.forget();
    this.due = this.groupsAddingUpTo(norm).reverse();
  }

  /** Small reducers give the widest bounds, so they must be found first. */
  private admitReducers(norm: number): void {
    const due = this.tooLarge.filter((own) => 2 * own <= norm);
    if (due.length > 0) this.tooLarge = this.tooLarge.filter((own) => 2 * own > norm);
    for (const own of sort(due, ascending)) {
      const { rows } = this.levelAt(own);
      for (let i = 0; i < rows.length; i++) this.reducers.add(rows[i]);
    }
  }

  /** The larger group of a pair comes second, to be sieved: its blocks are fuller, and fewer rows learn bounds. */
  private groupsAddingUpTo(norm: number): [Group, Group][] {
    const pairs: [Group, Group][] = [];
    for (const { norm: own, positive } of this.positiveLevels) {
      const negative = this.levels.get(norm - own)?.negative;
      if (negative === undefined || negative.rows.length === 0) continue;
      pairs.push(positive.rows.length <= negative.rows.length ? [positive, negative] : [negative, positive]);
    }
    return pairs;
  }

  private addUpNextRow(): void {
    const pair = this.due[this.due.length - 1];
    const own = pair[0];
    const partners = pair[1];
    if (partners.firstPartner === UNNUMBERED) partners.firstPartner = this.sieve.addPartners(partners.rows);
    if (this.done === own.bounds.length) own.bounds.push([]);
    this.addUp(own.rows[this.done], own.bounds[this.done], partners);
    this.reads += BLOCK + this.sieve.reads + READS_PER_BLOCK * this.reducers.reads;
    this.sieve.reads = this.reducers.reads = 0;
    if (++this.done < own.rows.length) return;
    this.due.pop();
    this.done = 0;
  }

  private addUp(a: number, bounds: Bounds, { rows, firstPartner }: Group): void {
    const { sieve } = this;
    const end = firstPartner + rows.length;
    for (let block = firstPartner >> 5; block * BLOCK < end; block++) {
      for (let left = sieve.escaping(block, membersOf(block, firstPartner, end), bounds, 0); left !== 0; ) {
        const member = lowestBit(left);
        // Unlike `left & (left - 1)`, this stays a 32-bit integer at the top bit.
        left ^= 1 << member;
        const reducer = this.keepUnlessReduced(a, rows[block * BLOCK + member - firstPartner]);
        if (reducer === NO_ROW) continue;
        const learnt = bounds.length;
        sieve.learn(bounds, a, reducer);
        left = sieve.escaping(block, left, bounds, learnt);
      }
    }
  }

  /** Returns the reducer, or `NO_ROW` if the sum is minimal. */
  private keepUnlessReduced(a: number, b: number): number {
    this.reads += READS_PER_SUM;
    if (this.known.has(a, b)) return NO_ROW;
    const reducer = this.reducers.underSum(a, b);
    if (reducer !== NO_ROW) return reducer;
    const sum = this.table.addSum(a, b);
    if (this.isAllowed(sum)) {
      this.known.note(a, b);
      this.file(sum, this.norm);
    } else this.table.remove(sum);
    return NO_ROW;
  }

  private file(row: number, norm: number): void {
    ASSERT: invariant(norm > 0 && norm === this.normOf(row), "norms are positive and add up, so sums come later");
    const level = this.levelAt(norm);
    const value = this.table.at(row, this.next);
    level.rows.push(row);
    if (value === 0) return;
    const { rows } = value > 0 ? level.positive : level.negative;
    if (rows.push(row) === 1) this.schedule(level, value > 0);
  }

  private schedule(level: Level, isPositive: boolean): void {
    (isPositive ? this.positiveLevels : this.negativeLevels).push(level);
    const others = isPositive ? this.negativeLevels : this.positiveLevels;
    for (const other of others) this.agenda.add(exact(level.norm + other.norm));
  }

  private levelAt(norm: number): Level {
    let level = this.levels.get(norm);
    if (level === undefined) {
      level = { norm, rows: [], positive: emptyGroup(), negative: emptyGroup() };
      this.levels.set(norm, level);
      this.tooLarge.push(norm);
    }
    return level;
  }

  private normOf(row: number): number {
    const { values, width } = this.table;
    let norm = 0;
    for (let at = row * width, end = at + this.next; at < end; at++) norm += values[at];
    // V8 keeps what it reads from doubles as a float even when it is whole, and a map is slower on those.
    return Math.trunc(exact(norm));
  }
}

function emptyGroup(): Group {
  return { rows: [], bounds: [], firstPartner: UNNUMBERED };
}
