/**
 * The algebraic engine. In normal form an equation is linear over the polynomials ℕ[h], so AC
 * unification by minimal solutions carries over, with polynomials for numbers. The search around
 * that is our own; docs/theory.md defines its words.
 *
 * While some generator holds two aliens, the search assumes in one branch that they are equal, and
 * in the other that they are not. Where no generator does, it has a leaf, whose covers are unifiers.
 *
 * Invariant: every κ-bounded unifier that agrees with a node's assumptions is an instance of a cover
 * below that node. A unifier agrees with one of the two children. At a leaf, the column of each of
 * its atoms is a sum of shifted generators, and the generators that occur in those sums are a cover.
 * The converse fails: a cover may make aliens equal that were assumed to differ, so leaves can overlap.
 *
 * It ends because no step makes an alien, no pair is assumed twice on one path, and κ leaves each
 * leaf finitely many generators.
 */

import { deal, type Frontier, type Search, type SearchContext } from "../engine.js";
import { invariant } from "../invariant.js";
import { filled } from "../lists.js";
import type { Atom } from "../terms/bank.js";
import type { UnifierSink } from "../unifiers/unifier.js";
import { type Contest, hasVariable, pairToCancel } from "./cancellation.js";
import { countCovers } from "./count.js";
import { ALL_COVERS, type CoverRange, CoverSearch } from "./cover-search.js";
import { isEntangled, type Leaf, LeafBuilder, mayOverlap } from "./leaf.js";
import { Nesting } from "./nesting.js";
import {
  type AtomFacts,
  atomsOf,
  contestedPair,
  groupByVariables,
  isCoverable,
  type Part,
  solvePart,
} from "./parts.js";
import { type Assumption, Path } from "./path.js";

interface AssumptionBranch {
  readonly assumptions: readonly Assumption[];
}

interface CoverBranch {
  readonly leaf: Leaf;
  readonly ranges: readonly CoverRange[];
}

export type AlgebraicBranch = AssumptionBranch | CoverBranch;

/** A node of the assumption tree that has not failed. It holds until the path moves. */
type LiveNode = Uncontested | Contest;

interface Uncontested {
  readonly contested: null;
  readonly facts: AtomFacts;
  readonly parts: readonly Part[];
}

const FAILED: Frontier<AlgebraicBranch> = { branches: [], minimal: true };

export class AlgebraicSearch implements Search<AlgebraicBranch> {
  private readonly path: Path;
  private lastCovers: { leaf: Leaf; search: CoverSearch } | undefined;
  private readonly context: SearchContext;

  constructor(context: SearchContext) {
    this.context = context;
    this.path = new Path(context.problem, context.meter);
  }

  /** Looks one assumption ahead, so that a pair with only one live answer is no choice at all. */
  start(): Frontier<AlgebraicBranch> {
    let frontier = this.frontierAt([]);
    while (frontier.branches.length > 0 && "assumptions" in frontier.branches[0]) {
      const live = (frontier.branches as AssumptionBranch[])
        .map(({ assumptions }) => this.frontierAt(assumptions))
        .filter(({ branches }) => branches.length > 0);
      if (live.length > 1) return { branches: live[0].branches.concat(live[1].branches), minimal: false };
      frontier = live[0] ?? FAILED;
    }
    return frontier;
  }

  count({ branches, minimal }: Frontier<AlgebraicBranch>, kappas: readonly number[]): bigint[] | null {
    const [branch] = branches;
    if (branch === undefined) return kappas.map(() => 0n);
    if (!minimal || !("leaf" in branch) || isEntangled(branch.leaf)) return null;
    return countCovers(branch.leaf, kappas, this.context.meter);
  }

  atMost({ branches }: Frontier<AlgebraicBranch>): number {
    let covers = 0;
    for (const branch of branches) {
      if (!("leaf" in branch)) return Infinity;
      covers += branch.leaf.demands.reduce(
        (ways, { pieces }) => ways * pieces.length,
        2 ** Math.min(branch.leaf.free.length, 1000),
      );
    }
    return covers;
  }

  explore(branches: readonly AlgebraicBranch[], sink: UnifierSink): AlgebraicBranch[] {
    const stack: AlgebraicBranch[] = [];
    for (const branch of branches) stack.push(...singles(branch));
    for (let branch = stack.pop(); branch !== undefined; branch = stack.pop()) {
      if ("assumptions" in branch) stack.push(...this.expand(branch));
      else {
        const ranges = this.coversOf(branch.leaf).explore(branch.ranges[0], sink);
        if (ranges.length > 0) stack.push({ leaf: branch.leaf, ranges });
      }
      if (this.context.meter.paused) break;
    }
    return stack.length === 0 ? stack : packed(stack);
  }

  divide(branches: readonly AlgebraicBranch[], ways: number): AlgebraicBranch[][] {
    const queue = branches.flatMap(singles);
    const indivisible: AlgebraicBranch[] = [];
    while (queue.length > 0 && queue.length + indivisible.length < ways) {
      const branch = queue.shift() as AlgebraicBranch;
      if ("assumptions" in branch) queue.push(...this.expand(branch));
      else {
        const halves = singles({ leaf: branch.leaf, ranges: this.coversOf(branch.leaf).halve(branch.ranges[0]) });
        (halves.length === 1 ? indivisible : queue).push(...halves);
      }
    }
    return deal(queue.concat(indivisible), ways).map(packed);
  }

  private expand({ assumptions }: AssumptionBranch): AlgebraicBranch[] {
    return this.below(assumptions, this.visit(assumptions));
  }

  private frontierAt(assumptions: readonly Assumption[]): Frontier<AlgebraicBranch> {
    const node = this.visit(assumptions);
    if (node === null) return FAILED;
    if (node.contested !== null) return { branches: this.below(assumptions, node), minimal: false };
    const branch = this.leafAt(node);
    return { branches: [branch], minimal: !mayOverlap(node.parts, branch.leaf) };
  }

  private below(assumptions: readonly Assumption[], node: LiveNode | null): AlgebraicBranch[] {
    if (node === null) return [];
    if (node.contested === null) return [this.leafAt(node)];
    ASSERT: invariant(isOpen(node.contested, this.path), "a contested pair is neither merged nor assumed to differ");
    return childrenOf(assumptions, node.contested).slice(node.isForced ? 1 : 0);
  }

  /** Failures are tested before κ, so that a problem with no unifier at all is not counted as cut. */
  private visit(assumptions: readonly Assumption[]): LiveNode | null {
    const { problem, kappa, meter } = this.context;
    const equations = this.path.moveTo(assumptions);
    if (equations === null) return this.close(0);
    const nesting = new Nesting(problem, this.path.bindings);
    meter.step(4 * problem.bank.atomCount);
    if (nesting.cyclic) return this.close(0);
    if (nesting.height > kappa) return this.close(1);
    const bare = equations.find((equation) => !hasVariable(problem.bank, equation));
    if (bare !== undefined) {
      meter.step((problem.bank.end(bare) - problem.bank.start(bare)) ** 2 / 64);
      return pairToCancel(problem.bank, bare, nesting, this.path.distinctPairs()) ?? this.close(0);
    }
    const contents = nesting.contents(atomsOf(problem.bank, equations));
    const facts = {
      nesting,
      contents,
      distinctPairs: this.path.distinctPairs(),
      indices: filled(contents.length, 0),
    };
    const parts: Part[] = [];
    for (const group of groupByVariables(problem.bank, equations)) {
      const part = solvePart(this.context, group, facts);
      if (!isCoverable(part)) return this.close(part.basis.pruned);
      parts.push(part);
    }
    const contested = contestedPair(parts);
    return contested === null ? { facts, parts, contested } : { contested, isForced: false };
  }

  /** Counts a dead end, or that many cuts by κ. */
  private close(cuts: number): null {
    this.context.counters.branches += Math.max(1, cuts);
    this.context.counters.pruned += cuts;
    return null;
  }

  /** Only here do the cuts in a basis lose anything: above, it just suggests what to assume. */
  private leafAt(node: Uncontested): CoverBranch {
    for (const { basis } of node.parts) if (basis.pruned > 0) this.close(basis.pruned);
    return {
      leaf: new LeafBuilder(this.context, this.path.bindings, node.facts).build(node.parts),
      ranges: [ALL_COVERS],
    };
  }

  private coversOf(leaf: Leaf): CoverSearch {
    if (this.lastCovers?.leaf !== leaf) this.lastCovers = { leaf, search: new CoverSearch(this.context, leaf) };
    return this.lastCovers.search;
  }
}

function isOpen([a, b]: readonly [Atom, Atom], path: Path): boolean {
  const areMerged = path.bindings.representative(a) === path.bindings.representative(b);
  return !areMerged && !path.distinctPairs().some((pair) => pair.includes(a) && pair.includes(b));
}

function childrenOf(assumptions: readonly Assumption[], [a, b]: readonly [Atom, Atom]): AssumptionBranch[] {
  return [false, true].map((equal) => ({ assumptions: [...assumptions, [a, b, equal]] }));
}

function singles(branch: AlgebraicBranch): AlgebraicBranch[] {
  return "assumptions" in branch ? [branch] : branch.ranges.map((range) => ({ leaf: branch.leaf, ranges: [range] }));
}

/** Joins the ranges of each leaf, so that it is sent once. */
function packed(branches: readonly AlgebraicBranch[]): AlgebraicBranch[] {
  const rangesOf = new Map<Leaf, CoverRange[]>();
  const joined: AlgebraicBranch[] = [];
  for (const branch of branches) {
    if ("assumptions" in branch) joined.push(branch);
    else if (rangesOf.has(branch.leaf)) rangesOf.get(branch.leaf)?.push(...branch.ranges);
    else {
      const ranges = [...branch.ranges];
      rangesOf.set(branch.leaf, ranges);
      joined.push({ leaf: branch.leaf, ranges });
    }
  }
  return joined;
}
