/**
 * Tells, for each cover of one leaf and without seeing any other, whether it belongs to the minimal set. So unifiers
 * stream, no candidate is held, and shares need no merge. The method is our own; docs/theory.md has the proof.
 *
 * A most general unifier is a cover of the one leaf whose assumptions it agrees with. So a cover that disagrees with
 * its own leaf can go, and within a leaf only the first of some equal covers stays. A more general unifier makes no
 * other aliens equal, so it lies in this leaf, or in one that parts from it by keeping two of its equal aliens apart.
 * The pieces of those leaves are the stocks that the theorem in minimise.ts needs.
 */

import { invariant } from "../../core/invariant.js";
import { append } from "../../core/lists.js";
import { compareSequences, SequenceTable } from "../../core/sequence-table.js";
import type { AchContext } from "../context.js";
import { SumBuilder } from "../terms/sum-builder.js";
import type { Candidate, CandidateSet, Partition } from "../unifiers/candidates.js";
import { subtract } from "../unifiers/columns.js";
import { Sieve, type Stock } from "../unifiers/sieve.js";
import type { Column, Unifier } from "../unifiers/unifier.js";
import type { Demand, Leaf, Origin } from "./leaf.js";
import { type RivalTree, stockOfLeaf } from "./rivals.js";

/** What is the same for all the covers with one partition. */
interface Standing {
  readonly partition: Partition;
  readonly agrees: boolean;
  /** Whether they make more aliens equal than the leaf does. */
  readonly isCoarser: boolean;
  readonly sieves: Map<Stock, Sieve>;
}

export class Judge {
  /** It only gives columns and partitions their ids. Judges share it, so that a column is printed once. */
  private readonly set: CandidateSet;
  private readonly standings = new Map<number, Standing>();
  /** By a candidate's partition and the columns of its classes, since those decide which aliens can be parted. */
  private readonly rivalKeys = new SequenceTable();
  private readonly rivals: Sieve[][] = [];
  private ownStock: Stock | undefined;
  private readonly context: AchContext;
  private readonly leaf: Leaf;
  private readonly origin: Origin;
  private readonly tree: RivalTree;

  constructor(context: AchContext, leaf: Leaf, origin: Origin, tree: RivalTree, set: CandidateSet) {
    this.set = set;
    this.context = context;
    this.leaf = leaf;
    this.origin = origin;
    this.tree = tree;
  }

  /** The cover in its canonical form, or null if it is not of the minimal set. */
  admit(cover: Unifier): Unifier | null {
    const { set, origin } = this;
    const partition = origin.isFixed ? origin.partition : set.equalAliensOf(cover);
    ASSERT: invariant(`${partition}` === `${set.equalAliensOf(cover)}`, "a fixed leaf has one partition");
    const candidate = set.describe(cover, partition);
    this.context.budget.spend(partition.length + candidate.fresh.length);
    const standing = this.standings.get(candidate.partition) ?? this.standingOf(partition);
    this.standings.set(candidate.partition, standing);
    if (!standing.agrees) return null;
    if (standing.isCoarser) {
      this.ownStock ??= stockOfLeaf(this.context.problem, this.leaf);
      if (this.sieveFor(standing, this.ownStock).rejects(candidate) || !this.isFirst(cover, partition)) return null;
    }
    for (const sieve of this.sievesOfRivals(standing, candidate)) if (sieve.rejects(candidate)) return null;
    return set.unifierOf(candidate);
  }

  private standingOf(partition: Partition): Standing {
    const { alienIndices } = this.context.problem;
    const agrees = this.origin.assumptions.every(
      (pair) => pair[2] || partition[alienIndices[pair[0]]] !== partition[alienIndices[pair[1]]],
    );
    return {
      partition,
      agrees,
      isCoarser: compareSequences(partition, this.origin.partition) !== 0,
      sieves: new Map(),
    };
  }

  private sievesOfRivals(standing: Standing, { partition: id, classes }: Candidate): Sieve[] {
    const { partition } = standing;
    const { alienIndices } = this.context.problem;
    const key = [id];
    for (const assumption of this.origin.assumptions)
      if (assumption[2]) key.push(classes[partition[alienIndices[assumption[0]]]]);
    const place = this.rivalKeys.intern(key);
    let sieves = this.rivals[place];
    if (sieves === undefined) {
      const stocks = this.tree.stocksBeside(
        this.origin.assumptions,
        partition,
        (first) => this.set.columns[classes[first]],
      );
      sieves = stocks.map((stock) => this.sieveFor(standing, stock));
      this.rivals[place] = sieves;
    }
    return sieves;
  }

  private sieveFor({ partition, sieves }: Standing, stock: Stock): Sieve {
    const sieve = sieves.get(stock) ?? new Sieve(partition, stock, this.set.columns, this.context.budget);
    sieves.set(stock, sieve);
    return sieve;
  }

  /** The demands of equal aliens may trade their pieces, and still give the same unifier. */
  private isFirst({ placed }: Unifier, partition: Partition): boolean {
    const { demands, base } = this.leaf;
    const { alienIndices } = this.context.problem;
    const classes = new Map<number, number[]>();
    for (const [index, { alien }] of demands.entries()) {
      const first = partition[alienIndices[alien]];
      append(classes, first, index);
    }
    return [...classes.values()].every((members) => {
      if (members.length < 2) return true;
      const taken = members.map((index) => placed[base.placed.length + index].column);
      const whole = taken.reduce((sum, column) => sum.addAll(column), new SumBuilder()).toArray();
      const first = this.firstWayToMeet(
        members.map((index) => demands[index]),
        whole,
      );
      return taken.every((column, index) => column === first?.[index]);
    });
  }

  private firstWayToMeet(demands: readonly Demand[], whole: Column): Column[] | null {
    if (demands.length === 0) return whole.length === 0 ? [] : null;
    for (const { column } of demands[0].pieces) {
      this.context.budget.spend();
      const rest = subtract(whole, column);
      const others = rest && this.firstWayToMeet(demands.slice(1), rest);
      if (others !== null) return [column, ...others];
    }
    return null;
  }
}
