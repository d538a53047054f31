/** Finds the leaves that might hold a more general unifier than a given one. */

import type { BasisCache } from "../../linear/cache.js";
import type { AchContext } from "../context.js";
import type { AchProblem } from "../problem.js";
import type { Atom } from "../terms/bank.js";
import type { Partition } from "../unifiers/candidates.js";
import type { Stock } from "../unifiers/sieve.js";
import type { Column } from "../unifiers/unifier.js";
import { BalanceWeights } from "./balance.js";
import type { Contest } from "./cancellation.js";
import type { Leaf, Piece } from "./leaf.js";
import type { Assumption } from "./path.js";

/** What a search finds under some assumptions: a failure, a pair to assume next, or a leaf. */
export type Sighting = null | Contest | { readonly stock: Stock; readonly partition: Partition };

/** A node of the assumption tree. It is visited only when it is needed. */
interface TreeNode {
  readonly assumptions: readonly Assumption[];
  sighting: Sighting | undefined;
  /** With its pair distinct, then equal. */
  readonly children: (TreeNode | undefined)[];
}

interface Remembered {
  readonly source: AchProblem["source"];
  readonly kappa: number;
  readonly root: TreeNode;
  size: number;
}

/** Nodes kept before the tree starts afresh: some tens of megabytes. */
const CAPACITY = 30_000;

/** The tree of the last case, for as long as its host keeps its bases. Otherwise each slice would build it again. */
const remembered = new WeakMap<BasisCache, Remembered>();

export function stockOfLeaf({ alienIndices }: AchProblem, { base, demands, free }: Leaf): Stock {
  const columnsOf = (pieces: readonly Piece[]): Column[] => pieces.map(({ column }) => column);
  return {
    choices: [
      ...base.placed.map(({ alien, column }) => ({ alien: alienIndices[alien], columns: [column] })),
      ...demands.map(({ alien, pieces }) => ({ alien: alienIndices[alien], columns: columnsOf(pieces) })),
    ],
    fresh: [...base.fresh, ...columnsOf(free)],
  };
}

export class RivalTree {
  private readonly weights: BalanceWeights;
  private readonly context: AchContext;
  private readonly visit: (assumptions: readonly Assumption[]) => Sighting;

  constructor(context: AchContext, visit: (assumptions: readonly Assumption[]) => Sighting) {
    this.weights = new BalanceWeights(context.problem);
    this.context = context;
    this.visit = visit;
  }

  /**
   * The stocks of the other leaves whose partitions are finer than that of a unifier, or equal to it. `columnOf` gives
   * the unifier's column for a class. Leaves that would divide such a column where it cannot be divided are left out.
   */
  stocksBeside(own: readonly Assumption[], partition: Partition, columnOf: (first: number) => Column): Stock[] {
    const { problem, budget } = this.context;
    const classOf = (alien: Atom): number => partition[problem.alienIndices[alien]];
    const mayDiffer = (a: Atom, b: Atom): boolean =>
      classOf(a) !== classOf(b) || this.weights.mayPart(a, b, partition, columnOf(classOf(a)));
    const forks: number[] = [];
    for (let depth = 0; depth < own.length; depth++) {
      if (own[depth][2] && mayDiffer(own[depth][0], own[depth][1])) forks.push(depth);
    }
    if (forks.length === 0) return [];
    const tree = this.tree();
    const waiting: TreeNode[] = [];
    for (let [node, depth] = [tree.root, 0]; depth <= forks[forks.length - 1]; depth++) {
      const [a, b, equal] = own[depth];
      if (forks.includes(depth)) waiting.push(childOf(tree, node, [a, b, false]));
      node = childOf(tree, node, [a, b, equal]);
    }
    const stocks: Stock[] = [];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      budget.spend(4);
      if (node.sighting === undefined) node.sighting = this.visit(node.assumptions);
      const { sighting } = node;
      if (sighting === null) continue;
      if ("stock" in sighting) {
        if (sighting.partition.every((first, alien) => partition[first] === partition[alien]))
          stocks.push(sighting.stock);
        continue;
      }
      const [a, b] = sighting.contested;
      if (classOf(a) === classOf(b)) waiting.push(childOf(tree, node, [a, b, true]));
      if (!sighting.isForced && mayDiffer(a, b)) waiting.push(childOf(tree, node, [a, b, false]));
    }
    return stocks;
  }

  private tree(): Remembered {
    const { problem, kappa, bases } = this.context;
    const { source } = problem;
    let tree = remembered.get(bases);
    if (tree?.source !== source || tree.kappa !== kappa || tree.size > CAPACITY) {
      tree = { source, kappa, root: { assumptions: [], sighting: undefined, children: [] }, size: 1 };
      remembered.set(bases, tree);
    }
    return tree;
  }
}

function childOf(tree: Remembered, node: TreeNode, assumption: Assumption): TreeNode {
  const side = Number(assumption[2]);
  if (node.children[side] === undefined) tree.size++;
  node.children[side] ??= { assumptions: [...node.assumptions, assumption], sighting: undefined, children: [] };
  return node.children[side];
}
