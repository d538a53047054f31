/**
 * Reduces a complete set of unifiers to the minimal one, without comparing pairs. The method is our
 * own; docs/theory.md has the full proof and an example.
 *
 * Once it is fixed which aliens are equal, being a unifier is a linear condition on each column by
 * itself. So the columns seen with one partition, its stock, can be mixed freely, and what is left of
 * a column after taking some away is a solution too. A candidate σ is a proper instance of another
 * unifier exactly when it has two equal fresh columns, or when for the stock of some finer or equal
 * partition each class column of σ holds a stock column for every finer class in it, and
 *
 * - something is left over, which a variable could stand for, or
 * - a fresh column of σ properly holds a fresh column of the stock.
 *
 * If: the stock columns and what is left of σ's make a unifier τ with σ = τθ, where θ is no renaming.
 * Only if: the set is complete, so σ = τθ for some candidate τ, and the columns of σ are sums of shifted
 * columns of τ. If θ brings in an alien, something is left over. If it shifts, repeats or merges
 * variables, a fresh column properly holds another. Otherwise it splits one, into equal columns.
 *
 * Invariant: stocks are built from all candidates and never shrink, so the order of the tests plays no
 * part. Each candidate meets each stock at most once.
 */
import { invariant } from "../invariant.js";
import { ascending, sort } from "../lists.js";
import type { Meter } from "../meter.js";
import type { Problem } from "../syntax/problem.js";
import { compareSequences } from "../terms/sequence-table.js";
import { type Candidate, type CandidateSet, EMPTY_COLUMN, type Partition } from "./candidates.js";
import { properlyHolds, subtract } from "./columns.js";
import { PartitionTrie } from "./partition-trie.js";
import type { Column, Placement, Unifier } from "./unifier.js";

interface Stock {
  readonly partition: Partition;
  /** Column ids, for each alien that is first in its class. */
  readonly classes: readonly number[][];
  readonly fresh: Set<number>;
}

const MISFIT = 0;
const EXACT_FIT = 1;
const LOOSE_FIT = 2;

/** The minimal set, in an order that depends on the set alone. */
export function minimise(problem: Problem, set: CandidateSet, meter: Meter): Unifier[] {
  const groups: number[][] = [];
  while (groups.length < set.partitions.size) groups.push([]);
  for (let id = 0; id < set.size; id++) groups[set.partitionOf(id)].push(id);
  const stocks = new PartitionTrie<Stock>();
  groups.forEach((group, id) => {
    const partition = set.partitions.toArray(id);
    stocks.set(partition, stockOf(partition, group, set, meter));
  });
  const kept: Candidate[] = [];
  groups.forEach((group, id) => {
    const partition = set.partitions.toArray(id);
    let survivors = group.map((member) => set.at(member));
    survivors = survivors.filter(({ fresh }) => fresh.every((column, index) => column !== fresh[index + 1]));
    for (const stock of stocks.finerThan(partition, meter)) {
      if (survivors.length === 0) break;
      const sieve = new Sieve(partition, stock, set.columns, meter);
      survivors = survivors.filter((candidate) => !sieve.rejects(candidate));
    }
    for (const survivor of survivors) kept.push(survivor);
  });
  ASSERT: invariant(kept.length > 0 || set.size === 0, "some candidate is most general");
  return inCanonicalOrder(problem, kept, set.columns, meter);
}

function stockOf(partition: Partition, group: readonly number[], set: CandidateSet, meter: Meter): Stock {
  const classes = partition.map((): number[] => []);
  const fresh = new Set<number>();
  const seen = new Set<number>();
  for (const id of group) {
    const candidate = set.at(id);
    meter.step(partition.length + candidate.fresh.length);
    candidate.classes.forEach((column, alien) => {
      const pair = column * partition.length + alien;
      if (partition[alien] !== alien || seen.has(pair)) return;
      seen.add(pair);
      classes[alien].push(column);
    });
    for (const column of candidate.fresh) fresh.add(column);
  }
  return { partition, classes, fresh };
}

/** Tests the candidates of one partition against one stock. They share columns, so answers are kept. */
class Sieve {
  /** For each class, by its first alien, the stock's columns for each finer class in it. */
  private readonly choices = new Map<number, (readonly number[])[]>();
  private readonly fits = new Map<number, number>();
  private readonly divisible = new Map<number, boolean>();
  private readonly stock: Stock;
  private readonly columns: readonly Column[];
  private readonly meter: Meter;

  constructor(partition: Partition, stock: Stock, columns: readonly Column[], meter: Meter) {
    this.stock = stock;
    this.columns = columns;
    this.meter = meter;
    partition.forEach((first, alien) => {
      if (first === alien) this.choices.set(first, []);
      if (stock.partition[alien] === alien) this.choices.get(first)?.push(stock.classes[alien]);
    });
  }

  rejects({ classes, fresh }: Candidate): boolean {
    this.meter.step(classes.length + fresh.length);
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
  private fitOf(column: Column, choices: readonly (readonly number[])[]): number {
    let rests = [column];
    for (const choice of choices) {
      const smaller: Column[] = [];
      for (const rest of rests) {
        this.meter.step(choice.length);
        for (const part of choice) {
          const less = subtract(rest, this.columns[part]);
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
      this.meter.step(this.stock.fresh.size);
      divisible = [...this.stock.fresh].some((part) => properlyHolds(this.columns[column], this.columns[part]));
      this.divisible.set(column, divisible);
    }
    return divisible;
  }
}

function inCanonicalOrder(problem: Problem, kept: Candidate[], columns: readonly Column[], meter: Meter): Unifier[] {
  const { bank, aliens } = problem;
  const byRank = sort([...columns.keys()], (a, b) => compareSequences(columns[a], columns[b]));
  const ranks = new Array<number>(columns.length);
  for (const [rank, column] of byRank.entries()) ranks[column] = rank;
  const keys = kept.map(({ height, classes, fresh }) => {
    meter.step(classes.length + fresh.length);
    const freshRanks = sort(
      fresh.map((column) => ranks[column]),
      ascending,
    );
    return [height, ...classes.map((column) => ranks[column]), ...freshRanks];
  });
  return sort(keys, compareSequences).map((key) => {
    meter.step(key.length);
    const placed: Placement[] = [];
    aliens.forEach((alien, index) => {
      const column = byRank[key[1 + index]];
      if (column !== EMPTY_COLUMN) placed.push({ alien, column: columns[column] });
    });
    const fresh = key.slice(1 + aliens.length).map((rank) => columns[byRank[rank]]);
    return { height: key[0], fresh, placed, rigid: placed.every(({ alien }) => bank.arity(alien) === 0) };
  });
}
