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

import type { Budget } from "../../core/budget.js";
import { invariant } from "../../core/invariant.js";
import { ascending, sort } from "../../core/lists.js";
import { compareSequences } from "../../core/sequence-table.js";
import type { Candidate, CandidateSet, Partition } from "./candidates.js";
import { PartitionTrie } from "./partition-trie.js";
import { Sieve, type Stock } from "./sieve.js";
import type { Column, Unifier } from "./unifier.js";

/** The minimal set, in an order that depends on the set alone. */
export function minimise(set: CandidateSet, budget: Budget): Unifier[] {
  const groups: number[][] = [];
  while (groups.length < set.partitions.size) groups.push([]);
  for (let id = 0; id < set.size; id++) groups[set.partitionOf(id)].push(id);
  const stocks = new PartitionTrie<Stock>();
  groups.forEach((group, id) => {
    const partition = set.partitions.toArray(id);
    stocks.set(partition, stockOf(partition, group, set, budget));
  });
  const kept: Candidate[] = [];
  groups.forEach((group, id) => {
    const partition = set.partitions.toArray(id);
    let survivors = group.map((member) => set.at(member));
    survivors = survivors.filter(({ fresh }) => fresh.every((column, index) => column !== fresh[index + 1]));
    for (const stock of stocks.finerThan(partition, budget)) {
      if (survivors.length === 0) break;
      const sieve = new Sieve(partition, stock, set.columns, budget);
      survivors = survivors.filter((candidate) => !sieve.rejects(candidate));
    }
    for (const survivor of survivors) kept.push(survivor);
  });
  ASSERT: invariant(kept.length > 0 || set.size === 0, "some candidate is most general");
  return inCanonicalOrder(set, kept, budget);
}

function stockOf(partition: Partition, group: readonly number[], set: CandidateSet, budget: Budget): Stock {
  const classes = partition.map(() => new Set<Column>());
  const fresh = new Set<Column>();
  for (const id of group) {
    const candidate = set.at(id);
    budget.spend(partition.length + candidate.fresh.length);
    for (const [alien, column] of candidate.classes.entries()) classes[alien].add(set.columns[column]);
    for (const column of candidate.fresh) fresh.add(set.columns[column]);
  }
  const choices = partition.flatMap((first, alien) => (first === alien ? { alien, columns: [...classes[alien]] } : []));
  return { choices, fresh: [...fresh] };
}

function inCanonicalOrder(set: CandidateSet, kept: readonly Candidate[], budget: Budget): Unifier[] {
  const { columns } = set;
  const byRank = sort([...columns.keys()], (a, b) => compareSequences(columns[a], columns[b]));
  const ranks = new Array<number>(columns.length);
  for (const [rank, column] of byRank.entries()) ranks[column] = rank;
  const keyed = kept.map((candidate) => {
    const { height, classes, fresh } = candidate;
    budget.spend(2 * (classes.length + fresh.length));
    const freshRanks = fresh.map((column) => ranks[column]);
    return { candidate, key: [height, ...classes.map((column) => ranks[column]), ...sort(freshRanks, ascending)] };
  });
  return sort(keyed, (a, b) => compareSequences(a.key, b.key)).map(({ candidate }) => set.unifierOf(candidate));
}
