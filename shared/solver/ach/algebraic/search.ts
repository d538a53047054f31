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
 * Their covers then pass a judge, or are emitted as candidates.
 *
 * It ends because no step makes an alien, no pair is assumed twice on one path, and κ leaves each
 * leaf finitely many generators.
 */

import { invariant } from "../../core/invariant.js";
import { filled } from "../../core/lists.js";
import { type Counters, deal, type Frontier, newCounters, type SearchTree } from "../../engine.js";
import type { AchContext } from "../context.js";
import type { Atom } from "../terms/bank.js";
import { CandidateSet } from "../unifiers/candidates.js";
import type { Unifier, UnifierSink } from "../unifiers/unifier.js";
import { type Contest, hasVariable, pairToCancel } from "./cancellation.js";
import { countCovers } from "./count.js";
import { countEntangled } from "./count-entangled.js";
import { ALL_COVERS, type CoverRange, CoverSearch } from "./cover-search.js";
import { Judge } from "./judge.js";
import { isEntangled, type Leaf, LeafBuilder, mayOverlap, mostCovers } from "./leaf.js";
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
import { RivalTree, type Sighting, stockOfLeaf } from "./rivals.js";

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

/** Columns and partitions that the judges share before they start afresh. */
const MAX_NAMES = 2000;

const FAILED: Frontier<AlgebraicBranch> = { branches: [], minimal: true };

export class AlgebraicSearch implements SearchTree<AlgebraicBranch, Unifier> {
  private readonly path: Path;
  private lastCovers: { leaf: Leaf; search: CoverSearch; judge?: Judge } | undefined;
  private rivals: RivalTree | undefined;
  private names: CandidateSet | undefined;
  /** Those of the context, but for the visits of a judge, which are no part of the search. */
  private counters: Counters;
  private readonly context: AchContext;

  constructor(context: AchContext) {
    this.context = context;
    this.counters = context.counters;
    this.path = new Path(context.problem, context.budget);
  }

  start(): Frontier<AlgebraicBranch> {
    const { branches, minimal } = this.lookAhead();
    return { branches, minimal: minimal || this.context.streams === true };
  }

  /** Looks one assumption ahead, so that a pair with only one live answer is no choice at all. */
  private lookAhead(): Frontier<AlgebraicBranch> {
    let frontier = this.frontierAt([]);
    while (frontier.branches.length > 0 && "assumptions" in frontier.branches[0]) {
      const live = (frontier.branches as AssumptionBranch[])
        .map(({ assumptions }) => this.frontierAt(assumptions))
        .filter(({ branches }) => branches.length > 0);
      if (live.length > 1) return { branches: live[0].branches.concat(live[1].branches), minimal: false };
      frontier = live[0] ?? FAILED;
    }
    // A lone leaf whose covers cannot overlap needs no judge.
    const [lone] = frontier.branches as CoverBranch[];
    if (!frontier.minimal || lone?.leaf.origin === undefined) return frontier;
    return { branches: [{ ...lone, leaf: { ...lone.leaf, origin: undefined } }], minimal: true };
  }

  count({ branches, minimal }: Frontier<AlgebraicBranch>, kappas: readonly number[]): bigint[] | null {
    const [branch] = branches;
    if (branch === undefined) return kappas.map(() => 0n);
    if (!minimal || !("leaf" in branch) || branch.leaf.origin !== undefined) return null;
    return isEntangled(branch.leaf)
      ? countEntangled(branch.leaf, kappas, this.context)
      : countCovers(branch.leaf, kappas, this.context.budget);
  }

  atMost({ branches }: Frontier<AlgebraicBranch>): number {
    let covers = 0;
    for (const branch of branches) {
      if (!("leaf" in branch)) return Infinity;
      covers += mostCovers(branch.leaf.demands, branch.leaf.free);
    }
    return covers;
  }

  explore(branches: readonly AlgebraicBranch[], sink: UnifierSink): AlgebraicBranch[] {
    const stack: AlgebraicBranch[] = [];
    for (const branch of branches) stack.push(...singles(branch));
    for (let branch = stack.pop(); branch !== undefined; branch = stack.pop()) {
      if ("assumptions" in branch) stack.push(...this.expand(branch));
      else {
        const ranges = this.coversOf(branch.leaf).explore(branch.ranges[0], this.judging(sink));
        if (ranges.length > 0) stack.push({ leaf: branch.leaf, ranges });
      }
      if (this.context.budget.paused) break;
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
    const branch = this.leafAt(assumptions, node);
    return { branches: [branch], minimal: !mayOverlap(node.parts, branch.leaf) };
  }

  private below(assumptions: readonly Assumption[], node: LiveNode | null): AlgebraicBranch[] {
    if (node === null) return [];
    if (node.contested === null) return [this.leafAt(assumptions, node)];
    ASSERT: invariant(isOpen(node.contested, this.path), "a contested pair is neither merged nor assumed to differ");
    return childrenOf(assumptions, node.contested).slice(node.isForced ? 1 : 0);
  }

  /** Failures are tested before κ, so that a problem with no unifier at all is not counted as cut. */
  private visit(assumptions: readonly Assumption[]): LiveNode | null {
    const { problem, kappa, budget } = this.context;
    const equations = this.path.moveTo(assumptions);
    if (equations === null) return this.close(0);
    const nesting = this.path.nesting();
    budget.spend(4 * problem.bank.atomCount);
    if (nesting.cyclic) return this.close(0);
    if (nesting.height > kappa) return this.close(1);
    const bare = equations.find((equation) => !hasVariable(problem.bank, equation));
    if (bare !== undefined) {
      budget.spend((problem.bank.end(bare) - problem.bank.start(bare)) ** 2 / 64);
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
    this.counters.branches += Math.max(1, cuts);
    this.counters.pruned += cuts;
    return null;
  }

  /** Only here do the cuts in a basis lose anything: above, it just suggests what to assume. */
  private leafAt(assumptions: readonly Assumption[], { parts, facts }: Uncontested): CoverBranch {
    for (const { basis } of parts) if (basis.pruned > 0) this.close(basis.pruned);
    const builder = new LeafBuilder(this.context, this.path.bindings, facts);
    const leaf = builder.build(parts);
    const isJudged = this.context.streams && (assumptions.length > 0 || mayOverlap(parts, leaf));
    return { leaf: isJudged ? { ...leaf, origin: builder.origin(assumptions) } : leaf, ranges: [ALL_COVERS] };
  }

  private coversOf(leaf: Leaf): CoverSearch {
    if (this.lastCovers?.leaf !== leaf) this.lastCovers = { leaf, search: new CoverSearch(this.context, leaf) };
    return this.lastCovers.search;
  }

  /** The sink for the covers in hand. A leaf is plain data, so its judge may move the path. */
  private judging(sink: UnifierSink): UnifierSink {
    const covers = this.lastCovers;
    const origin = covers?.leaf.origin;
    if (covers === undefined || origin === undefined) return sink;
    this.rivals ??= new RivalTree(this.context, (assumptions) => this.sight(assumptions));
    if (this.names === undefined || this.names.columns.length + this.names.partitions.size > MAX_NAMES)
      this.names = new CandidateSet(this.context.problem, this.context.budget);
    covers.judge ??= new Judge(this.context, covers.leaf, origin, this.rivals, this.names);
    const { judge } = covers;
    return {
      accept(cover) {
        const unifier = judge.admit(cover);
        if (unifier !== null) sink.accept(unifier);
      },
    };
  }

  private sight(assumptions: readonly Assumption[]): Sighting {
    const context = { ...this.context, counters: newCounters() };
    this.counters = context.counters;
    const node = this.visit(assumptions);
    this.counters = this.context.counters;
    if (node === null || node.contested !== null) return node;
    const builder = new LeafBuilder(context, this.path.bindings, node.facts);
    const stock = stockOfLeaf(context.problem, builder.build(node.parts));
    return { stock, partition: builder.origin(assumptions).partition };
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
