import type { Budget } from "../../core/budget.js";
import type { AchProblem } from "../problem.js";
import type { Atom, Term } from "../terms/bank.js";
import { Bindings, type BindingsMark } from "./bindings.js";
import { Nesting } from "./nesting.js";
import { Settler } from "./settle.js";

/** That two of the problem's aliens are equal, or that they are not. */
export type Assumption = readonly [a: Atom, b: Atom, equal: boolean];

interface PathNode {
  readonly mark: BindingsMark;
  /** Null once the assumptions so far have failed. */
  readonly equations: readonly Term[] | null;
  nesting: Nesting | undefined;
}

/** Holds the bindings of one node of the assumption tree, and moves between nodes by their common prefix. */
export class Path {
  readonly bindings: Bindings;
  private assumptions: readonly Assumption[] = [];
  private distinct: readonly (readonly [Atom, Atom])[] = [];
  /** The root, then the node after each assumption. */
  private readonly nodes: PathNode[] = [];
  private readonly settler: Settler;
  private readonly problem: AchProblem;

  constructor(problem: AchProblem, budget: Budget) {
    this.problem = problem;
    this.bindings = new Bindings(problem.bank);
    this.settler = new Settler(problem, this.bindings, budget);
  }

  /** Returns the node's unsolved equations, or null if it has no unifier. */
  moveTo(assumptions: readonly Assumption[]): readonly Term[] | null {
    const { bank, equations } = this.problem;
    if (this.nodes.length === 0) {
      this.enter(this.settler.settle(equations.map(({ left, right }) => bank.difference(left, right))));
    }
    let common = 0;
    while (common < assumptions.length && assumptions[common] === this.assumptions[common]) common++;
    while (this.nodes.length > common + 1) this.nodes.pop();
    this.bindings.restore(this.nodes[common].mark);
    this.assumptions = assumptions;
    for (let i = common; i < assumptions.length; i++) this.enter(this.assume(this.nodes[i].equations, assumptions[i]));
    const left = this.nodes[assumptions.length].equations;
    this.distinct = left === null ? [] : this.representDistinct();
    return this.distinct.some((pair) => pair[0] === pair[1]) ? null : left;
  }

  /** An assumption that two aliens differ binds nothing, so its node shares this with its parent. */
  nesting(): Nesting {
    let depth = this.assumptions.length;
    while (depth > 0 && !this.assumptions[depth - 1][2]) depth--;
    const node = this.nodes[depth];
    node.nesting ??= new Nesting(this.problem, this.bindings);
    return node.nesting;
  }

  /** The representatives of the aliens that were assumed to differ. */
  distinctPairs(): readonly (readonly [Atom, Atom])[] {
    return this.distinct;
  }

  private representDistinct(): [Atom, Atom][] {
    const pairs: [Atom, Atom][] = [];
    const { bindings } = this;
    for (const assumption of this.assumptions) {
      if (!assumption[2]) pairs.push([bindings.representative(assumption[0]), bindings.representative(assumption[1])]);
    }
    return pairs;
  }

  private assume(equations: readonly Term[] | null, [a, b, equal]: Assumption): readonly Term[] | null {
    if (equations === null || !equal) return equations;
    const merge = this.problem.bank.begin().addAtom(a, 0, 1).addAtom(b, 0, -1).finish();
    return this.settler.settle([merge, ...equations]);
  }

  private enter(equations: readonly Term[] | null): void {
    this.nodes.push({ mark: this.bindings.mark(), equations, nesting: undefined });
  }
}
