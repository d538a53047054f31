/**
 * The algebraic engine. In normal form an equation is linear over the polynomials ℕ[h].
 *
 * While some generator holds two aliens, the search decides whether those two are equal. Every
 * unifier agrees with one of the two decisions, and there are finitely many pairs, so the decision
 * tree is complete and finite. Each leaf is a round, whose covers are the unifiers.
 */
import { deal, type Frontier, type Search, type SearchContext } from "../engine.js";
import { filled } from "../lists.js";
import type { Atom } from "../terms/bank.js";
import type { UnifierSink } from "../unifiers/unifier.js";
import { type Contest, hasVariable, pairToCancel } from "./cancellation.js";
import { countCovers } from "./count.js";
import { ALL_COVERS, CoverSearch, type Range } from "./cover-search.js";
import { Nesting } from "./nesting.js";
import {
  atomsOf,
  contestedPair,
  groupByVariables,
  isCoverable,
  type Part,
  type Surroundings,
  solvePart,
} from "./parts.js";
import { type Decision, Path } from "./path.js";
import { isEntangled, mayOverlap, type Round, RoundBuilder } from "./round.js";

interface DecisionBranch {
  readonly decisions: readonly Decision[];
}

interface CoverBranch {
  readonly round: Round;
  readonly ranges: readonly Range[];
}

export type AlgebraicBranch = DecisionBranch | CoverBranch;

/** A node of the decision tree that has not failed. It holds until the path moves. */
type Node = Leaf | Contest;

interface Leaf {
  readonly contested: null;
  readonly surroundings: Surroundings;
  readonly parts: readonly Part[];
}

const FAILED: Frontier<AlgebraicBranch> = { branches: [], minimal: true };

export class AlgebraicSearch implements Search<AlgebraicBranch> {
  private readonly path: Path;
  private lastCovers: { round: Round; search: CoverSearch } | undefined;
  private readonly context: SearchContext;

  constructor(context: SearchContext) {
    this.context = context;
    this.path = new Path(context.problem, context.meter);
  }

  /** Looks one decision ahead, so that a pair with only one live answer is no choice at all. */
  start(): Frontier<AlgebraicBranch> {
    let frontier = this.frontierAt([]);
    while (frontier.branches.length > 0 && "decisions" in frontier.branches[0]) {
      const live = (frontier.branches as DecisionBranch[])
        .map(({ decisions }) => this.frontierAt(decisions))
        .filter(({ branches }) => branches.length > 0);
      if (live.length > 1) return { branches: live[0].branches.concat(live[1].branches), minimal: false };
      frontier = live[0] ?? FAILED;
    }
    return frontier;
  }

  count({ branches, minimal }: Frontier<AlgebraicBranch>, kappas: readonly number[]): bigint[] | null {
    const [branch] = branches;
    if (branch === undefined) return kappas.map(() => 0n);
    if (!minimal || !("round" in branch) || isEntangled(branch.round)) return null;
    return countCovers(branch.round, kappas, this.context.meter);
  }

  explore(branches: readonly AlgebraicBranch[], sink: UnifierSink): AlgebraicBranch[] {
    const stack: AlgebraicBranch[] = [];
    for (const branch of branches) stack.push(...singles(branch));
    for (let branch = stack.pop(); branch !== undefined; branch = stack.pop()) {
      if ("decisions" in branch) stack.push(...this.expand(branch));
      else {
        const ranges = this.coversOf(branch.round).explore(branch.ranges[0], sink);
        if (ranges.length > 0) stack.push({ round: branch.round, ranges });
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
      if ("decisions" in branch) queue.push(...this.expand(branch));
      else {
        const halves = singles({ round: branch.round, ranges: this.coversOf(branch.round).halve(branch.ranges[0]) });
        (halves.length === 1 ? indivisible : queue).push(...halves);
      }
    }
    return deal(queue.concat(indivisible), ways).map(packed);
  }

  private expand({ decisions }: DecisionBranch): AlgebraicBranch[] {
    return this.below(decisions, this.visit(decisions));
  }

  private frontierAt(decisions: readonly Decision[]): Frontier<AlgebraicBranch> {
    const node = this.visit(decisions);
    if (node === null) return FAILED;
    if (node.contested !== null) return { branches: this.below(decisions, node), minimal: false };
    const branch = this.roundAt(node);
    return { branches: [branch], minimal: !mayOverlap(node.parts, branch.round) };
  }

  private below(decisions: readonly Decision[], node: Node | null): AlgebraicBranch[] {
    if (node === null) return [];
    if (node.contested === null) return [this.roundAt(node)];
    return childrenOf(decisions, node.contested).slice(node.isForced ? 1 : 0);
  }

  /** Failures are tested before κ, so that a problem with no unifier at all is not counted as cut. */
  private visit(decisions: readonly Decision[]): Node | null {
    const { problem, kappa, meter } = this.context;
    const equations = this.path.moveTo(decisions);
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
    const surroundings = {
      nesting,
      contents,
      distinctPairs: this.path.distinctPairs(),
      indices: filled(contents.length, 0),
    };
    const parts: Part[] = [];
    for (const group of groupByVariables(problem.bank, equations)) {
      const part = solvePart(this.context, group, surroundings);
      if (!isCoverable(part)) return this.close(part.basis.pruned);
      parts.push(part);
    }
    const contested = contestedPair(parts);
    return contested === null ? { surroundings, parts, contested } : { contested, isForced: false };
  }

  private close(cuts: number): null {
    this.context.counters.branches += Math.max(1, cuts);
    this.context.counters.pruned += cuts;
    return null;
  }

  /** Only here do the cuts in a basis lose anything: above, it just suggests what to decide. */
  private roundAt(node: Leaf): CoverBranch {
    for (const { basis } of node.parts) if (basis.pruned > 0) this.close(basis.pruned);
    return {
      round: new RoundBuilder(this.context, this.path.bindings, node.surroundings).build(node.parts),
      ranges: [ALL_COVERS],
    };
  }

  private coversOf(round: Round): CoverSearch {
    if (this.lastCovers?.round !== round) this.lastCovers = { round, search: new CoverSearch(this.context, round) };
    return this.lastCovers.search;
  }
}

function childrenOf(decisions: readonly Decision[], [a, b]: readonly [Atom, Atom]): DecisionBranch[] {
  return [false, true].map((equal) => ({ decisions: [...decisions, [a, b, equal]] }));
}

function singles(branch: AlgebraicBranch): AlgebraicBranch[] {
  return "decisions" in branch ? [branch] : branch.ranges.map((range) => ({ round: branch.round, ranges: [range] }));
}

/** Joins the ranges of each round, so that it is sent once. */
function packed(branches: readonly AlgebraicBranch[]): AlgebraicBranch[] {
  const rangesOf = new Map<Round, Range[]>();
  const joined: AlgebraicBranch[] = [];
  for (const branch of branches) {
    if ("decisions" in branch) joined.push(branch);
    else if (rangesOf.has(branch.round)) rangesOf.get(branch.round)?.push(...branch.ranges);
    else {
      const ranges = [...branch.ranges];
      rangesOf.set(branch.round, ranges);
      joined.push({ round: branch.round, ranges });
    }
  }
  return joined;
}
