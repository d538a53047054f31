/** A module together with all that it imports. */

import { type Axiom, append, SortOrder } from "../../solver/index.js";
import type { Declaration, Module, Modules } from "./module.js";

/** Maude takes all declarations that have the same name and the same kinds for one operator. */
export interface MaudeOperator {
  readonly name: string;
  readonly pattern: readonly string[];
  /** The kinds of its arguments. */
  readonly domain: readonly string[];
  readonly kind: string;
  readonly declarations: Declaration[];
  readonly axioms: Set<Axiom>;
}

export class FlatModule {
  /** Why the module cannot be used, if it cannot. */
  readonly obstacle: string | undefined;
  readonly equations: Module["equations"];
  readonly operators: MaudeOperator[] = [];
  readonly subsorts: Module["subsorts"];
  readonly order: SortOrder;
  private readonly sorts = new Set<string>();
  private readonly index = new Map<string, MaudeOperator[]>();

  constructor(
    /** The module that imports the others. */
    readonly top: Module,
    readonly known: Modules,
  ) {
    const modules = new Set([top]);
    for (const module of modules) {
      for (const imported of module.imports.flatMap((name) => known.get(name) ?? [])) modules.add(imported);
      if (module.imports.includes(top.name)) this.obstacle ??= "it imports itself";
      this.obstacle ??= module.obstacle;
      for (const sort of module.sorts) this.sorts.add(sort);
    }
    this.equations = [...modules].flatMap(({ equations }) => equations);
    this.subsorts = [...modules].flatMap(({ subsorts }) => subsorts);
    this.order = new SortOrder(this.subsorts);
    const byKinds = new Map<string, MaudeOperator>();
    for (const declaration of [...modules].flatMap(({ operators }) => operators)) {
      const { pattern } = declaration;
      const [kind, ...domain] = [declaration.range, ...declaration.domain].map((sort) => this.order.kindOf(sort));
      const key = [pattern.join(" "), kind, ...domain].join("\n");
      const operator =
        byKinds.get(key) ??
        this.add({ name: pattern.join(""), pattern, domain, kind, declarations: [], axioms: new Set() });
      byKinds.set(key, operator);
      operator.declarations.push(declaration);
      for (const axiom of declaration.axioms) operator.axioms.add(axiom);
    }
  }

  /**
   * Looks up operators by the whole name of a mixfix operator, by their first token, or, if they begin with an
   * argument, by their second token. That is `_` where two arguments stand side by side.
   */
  find(by: "name" | "first" | "second", text: string): readonly MaudeOperator[] {
    return this.index.get(`${by} ${text}`) ?? [];
  }

  isDeclared(sort: string): boolean {
    return this.sorts.has(sort.replace(/^\[|\]$/g, ""));
  }

  private add(operator: MaudeOperator): MaudeOperator {
    const { name, pattern } = operator;
    this.operators.push(operator);
    if (pattern.includes("_")) append(this.index, `name ${name}`, operator);
    if (pattern[0] === "_") append(this.index, `second ${pattern[1]}`, operator);
    else append(this.index, `first ${pattern[0]}`, operator);
    return operator;
  }
}
