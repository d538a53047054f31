/** The second and third conditions of the theorem in minimise.ts. */

import type { Budget } from "../../core/budget.js";
import { sort } from "../../core/lists.js";
import { compareSequences } from "../../core/sequence-table.js";
import type { Candidate, Partition } from "./candidates.js";
import { properlyHolds, subtract } from "./columns.js";
import type { Column } from "./unifier.js";

/** Columns from which unifiers with one partition can be put together. */
export interface Stock {
  /** A unifier takes one column of each choice, for the class of the alien with this index. */
  readonly choices: readonly { readonly alien: number; readonly columns: readonly Column[] }[];
  readonly fresh: readonly Column[];
}

const MISFIT = 0;
const EXACT_FIT = 1;
const LOOSE_FIT = 2;

/** Tests the candidates of one partition against one stock. They share columns, so answers are kept. */
export class Sieve {
  /** For each class, by its first alien, the stock's choices within it. */
  private readonly choices = new Map<number, (readonly Column[])[]>();
  private readonly fits = new Map<number, number>();
  private readonly divisible = new Map<number, boolean>();
  private readonly stock: Stock;
  private readonly columns: readonly Column[];
  private readonly budget: Budget;

  constructor(partition: Partition, stock: Stock, columns: readonly Column[], budget: Budget) {
    this.stock = stock;
    this.columns = columns;
    this.budget = budget;
    for (const [alien, first] of partition.entries()) if (first === alien) this.choices.set(first, []);
    for (const { alien, columns } of stock.choices) this.choices.get(partition[alien])?.push(columns);
  }

  rejects({ classes, fresh }: Candidate): boolean {
    this.budget.spend(classes.length + fresh.length);
    let loose = false;
    for (const [first, choices] of this.choices) {
      const pair = classes[first] * classes.length + first;
      const fit = this.fits.get(pair) ?? this.fitOf(this.columns[classes[first]], choices);
      this.fits.set(pair, fit);
      if (fit === MISFIT) return false;
      loose ||= fit === LOOSE_FIT;
    }
    return loose || fresh.some((column) => this.isDivisible(column));
  }

  /** Takes one column of each choice out of `column`, in every way. Equal rests are merged, to keep them few. */
  private fitOf(column: Column, choices: readonly (readonly Column[])[]): number {
    let rests = [column];
    for (const choice of choices) {
      const smaller: Column[] = [];
      for (const rest of rests) {
        this.budget.spend(choice.length);
        for (const part of choice) {
          const less = subtract(rest, part);
          if (less !== null) smaller.push(less);
        }
      }
      if (smaller.length === 0) return MISFIT;
      rests =
        smaller.length === 1
          ? smaller
          : sort(smaller, compareSequences).filter((rest, i) => i === 0 || compareSequences(rest, smaller[i - 1]) > 0);
    }
    return rests.some((rest) => rest.length > 0) ? LOOSE_FIT : EXACT_FIT;
  }

  private isDivisible(column: number): boolean {
    let divisible = this.divisible.get(column);
    if (divisible === undefined) {
      this.budget.spend(this.stock.fresh.length);
      divisible = this.stock.fresh.some((part) => properlyHolds(this.columns[column], part));
      this.divisible.set(column, divisible);
    }
    return divisible;
  }
}
