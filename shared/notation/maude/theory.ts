/** A module with all that it imports: its kinds, and its operators. */

import { append } from "../../solver/index.js";
import type { Declaration, Module, Statement } from "./module.js";

/** The declarations that have one name and the same kinds. Maude takes them for one operator. */
export interface Operator {
  readonly name: string;
  readonly pattern: readonly string[];
  readonly domain: readonly string[];
  readonly kind: string;
  readonly declarations: Declaration[];
  readonly axioms: Set<string>;
}

export class Theory {
  readonly module: Module;
  readonly known: ReadonlyMap<string, Module>;
  readonly obstacle: string | undefined;
  readonly equations: (Statement & { readonly module: Module })[] = [];
  readonly operators: Operator[] = [];
  private readonly sorts = new Set<string>();
  private readonly subsorts: Module["subsorts"] = [];
  private readonly uppers = new Map<string, string[]>();
  private readonly kinds = new Map<string, string>();
  private readonly index = new Map<string, Operator[]>();

  constructor(module: Module, known: ReadonlyMap<string, Module>) {
    this.module = module;
    this.known = known;
    const modules = new Set([module]);
    for (const own of modules) {
      for (const imported of own.imports.flatMap((name) => known.get(name) ?? [])) modules.add(imported);
      if (own.imports.includes(module.name)) this.obstacle ??= "it imports itself";
      this.obstacle ??= own.obstacle;
      for (const sort of own.sorts) this.sorts.add(sort);
      for (const subsort of own.subsorts) this.subsorts.push(subsort);
      for (const equation of own.equations) this.equations.push({ ...equation, module: own });
    }
    this.findKinds();
    const byKinds = new Map<string, Operator>();
    for (const declaration of [...modules].flatMap(({ operators }) => operators)) {
      const { pattern } = declaration;
      const [kind, ...domain] = [declaration.range, ...declaration.domain].map((sort) => this.kindOf(sort));
      const key = [pattern.join(" "), kind, ...domain].join("\n");
      const operator =
        byKinds.get(key) ??
        this.add({ name: pattern.join(""), pattern, domain, kind, declarations: [], axioms: new Set() });
      byKinds.set(key, operator);
      operator.declarations.push(declaration);
      for (const axiom of declaration.axioms) operator.axioms.add(axiom);
    }
  }

  /** By their whole name, their first token, or the token after their first argument (`_` if that is an argument too). */
  find(by: "name" | "first" | "second", text: string): readonly Operator[] {
    return this.index.get(`${by} ${text}`) ?? [];
  }

  kindOf(sort: string): string {
    const bare = sort.replace(/^\[|\]$/g, "");
    return this.kinds.get(bare) ?? bare;
  }

  isDeclared(sort: string): boolean {
    return this.sorts.has(sort.replace(/^\[|\]$/g, ""));
  }

  /** A kind lies above all its sorts. */
  isBelow(lower: string, upper: string): boolean {
    if (upper.startsWith("[")) return this.kindOf(lower) === this.kindOf(upper);
    const reached = new Set([lower]);
    for (const sort of reached) {
      if (sort === upper) return true;
      for (const next of this.uppers.get(sort) ?? []) reached.add(next);
    }
    return false;
  }

  /** One that has to do with this sort, or else with its kind. */
  subsortNear(sort: string): Statement | undefined {
    return (
      this.subsorts.find(({ lower, upper }) => lower === sort || upper === sort) ??
      this.subsorts.find(({ lower }) => this.kindOf(lower) === this.kindOf(sort))
    );
  }

  private findKinds(): void {
    const neighbours = new Map<string, string[]>();
    for (const { lower, upper } of this.subsorts) {
      append(this.uppers, lower, upper);
      append(neighbours, lower, upper);
      append(neighbours, upper, lower);
    }
    for (const first of neighbours.keys()) {
      const reached = new Set(this.kinds.has(first) ? [] : [first]);
      for (const sort of reached) {
        this.kinds.set(sort, first);
        for (const next of neighbours.get(sort) ?? []) reached.add(next);
      }
    }
  }

  private add(operator: Operator): Operator {
    const { name, pattern } = operator;
    this.operators.push(operator);
    if (pattern.includes("_")) append(this.index, `name ${name}`, operator);
    if (pattern[0] === "_") append(this.index, `second ${pattern[1]}`, operator);
    else append(this.index, `first ${pattern[0]}`, operator);
    return operator;
  }
}
