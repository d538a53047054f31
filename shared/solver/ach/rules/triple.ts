import type { Equation } from "../../core/terms.js";
import { type Flat, isVariable, type Tree, type Variable } from "./trees.js";

/** A flattened triple as plain data, indexed by variable. */
export interface TripleData {
  readonly sides: readonly (readonly Flat[])[];
  readonly depths: readonly number[];
  readonly bindings: readonly (Variable | Flat | null)[];
}

const NO_SIDES: readonly Flat[] = [];

/**
 * Γ ‖ Δ ‖ σ. Binding a variable rewrites nothing: σ is applied whenever a variable is read, through
 * `resolve`.
 */
export class Triple implements TripleData {
  /** Γ, first part: the equations that are not of the form x =? f(y₁, …, yₙ). Rules act on the last. */
  readonly loose: Equation<Tree>[] = [];
  /** Γ, second part: for each variable, the right sides of its flat equations. Lists are shared, never changed. */
  readonly sides: (readonly Flat[])[];
  /** Δ */
  readonly depths: number[];
  /** MaxVal(Δ) */
  maxDepth = 0;
  /** σ */
  readonly bindings: (Variable | Flat | null)[];
  /** Variables at which some rule may newly apply. The derivation takes them out. */
  readonly touched: Variable[] = [];
  /** Variables with new edges. Any new cycle passes through one of them. */
  readonly rewired: Variable[] = [];
  private names: Map<Tree, Variable> | undefined;

  constructor({ sides, depths, bindings }: TripleData) {
    this.sides = [...sides];
    this.depths = [...depths];
    this.bindings = [...bindings];
    for (const depth of depths) this.maxDepth = Math.max(this.maxDepth, depth);
  }

  static initial(equations: readonly Equation<Tree>[], variableCount: number): Triple {
    const triple = new Triple({ sides: [], depths: [], bindings: [] });
    for (let i = 0; i < variableCount; i++) triple.freshVariable();
    for (const { left, right } of equations.toReversed()) triple.add(left, right);
    return triple;
  }

  toData(): TripleData {
    return { sides: this.sides, depths: this.depths, bindings: this.bindings };
  }

  freshVariable(): Variable {
    this.sides.push(NO_SIDES);
    this.bindings.push(null);
    return this.depths.push(0) - 1;
  }

  /** The variable that stands for a subterm; the first time, a fresh v with the equation v =? t. */
  nameOf(tree: Tree): Variable {
    this.names ??= new Map();
    let name = this.names.get(tree);
    if (name === undefined) {
      name = this.freshVariable();
      this.names.set(tree, name);
      this.add(name, tree);
    }
    return name;
  }

  /** Follows the bindings of variables to variables, and shortens their chain. */
  resolve(variable: Variable): Variable {
    let current = variable;
    for (let next = this.bindings[current]; typeof next === "number"; next = this.bindings[current]) {
      if (typeof this.bindings[next] === "number") this.bindings[current] = this.bindings[next];
      current = next;
    }
    return current;
  }

  add(left: Tree, right: Tree): void {
    if (isVariable(left) && !isVariable(right) && right.args.every(isVariable))
      this.attach(this.resolve(left), [right as Flat]);
    else this.loose.push({ left, right });
  }

  /** Takes one flat equation out of Γ, and returns its right side. */
  remove(variable: Variable, index: number): Flat {
    const side = this.sides[variable][index];
    this.sides[variable] = this.sides[variable].toSpliced(index, 1);
    return side;
  }

  deepen(variable: Variable, depth: number): void {
    if (depth <= this.depths[variable]) return;
    this.depths[variable] = depth;
    this.maxDepth = Math.max(this.maxDepth, depth);
    this.touched.push(variable);
  }

  /** Adds x ↦ y to σ. */
  rename(x: Variable, y: Variable): void {
    this.bindings[x] = y;
    this.attach(y, this.sides[x]);
    this.sides[x] = NO_SIDES;
  }

  private attach(variable: Variable, sides: readonly Flat[]): void {
    this.sides[variable] = this.sides[variable].concat(sides);
    this.touched.push(variable);
    this.rewired.push(variable);
  }
}
