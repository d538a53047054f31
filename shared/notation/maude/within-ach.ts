/** Refuses a command unless its unifiers in the module are its unifiers in ACh. */

import { type Law, type Laws, quote, type Sides } from "./equations.js";
import { type Application, flatArguments, type Term, type Variable } from "./terms.js";
import type { Operator, Theory } from "./theory.js";
import { Refusal, type Token } from "./tokens.js";

/** Which operators of a command are not free. */
export interface Roles {
  readonly sum: Operator | undefined;
  /** The equation that makes one the homomorphism. */
  readonly law: Law | undefined;
}

const FOREIGN: Readonly<Record<string, string>> = {
  "id:": "a unit",
  idem: "idempotence",
  iter: "iter",
  special: "a built-in operator",
  poly: "a polymorphic operator",
};

export function rolesIn(system: readonly Sides[], theory: Theory, laws: Laws): Roles {
  const terms = subtermsOf(system.flat());
  const uses = new Map<Operator, Token>();
  for (const term of terms) if ("operator" in term && !uses.has(term.operator)) uses.set(term.operator, term.token);
  let [sum, law]: [Operator?, Law?] = [];
  // The sum of a homomorphism joins the map, and so gets its turn.
  for (const [operator, token] of uses) {
    if (isAssociativeCommutative(operator, token, theory)) {
      if (sum !== undefined)
        throw dependsOn(
          `two AC symbols, by ${quote(sum.declarations[0])} and ${quote(operator.declarations[0])}`,
          token,
        );
      sum = operator;
    }
    for (const own of laws.about(operator)) {
      const { homomorphism, statement } = own;
      const isOverAc = homomorphism?.sum.axioms.has("assoc") && homomorphism.sum.axioms.has("comm");
      if (homomorphism === undefined || !isOverAc) throw dependsOn(`the equation ${quote(statement)}`, token);
      if (law !== undefined && law.homomorphism?.hom !== operator)
        throw dependsOn(`two homomorphisms, by ${quote(law.statement)} and ${quote(statement)}`, token);
      law = own;
      if (!uses.has(homomorphism.sum)) uses.set(homomorphism.sum, token);
    }
  }
  checkSorts(terms, { sum, law }, theory, laws);
  return { sum, law };
}

/** Each term comes before those inside it. */
function subtermsOf(sides: readonly Term[]): Term[] {
  const terms = [...sides];
  for (const term of terms) if ("operator" in term) for (const arg of flatArguments(term)) terms.push(arg);
  return terms;
}

/** False if it is free. */
function isAssociativeCommutative({ axioms, declarations }: Operator, token: Token, theory: Theory): boolean {
  const by = (axiom: string): string =>
    quote(declarations.find((own) => own.axioms.includes(axiom)) ?? declarations[0]);
  for (const axiom of axioms) if (axiom in FOREIGN) throw dependsOn(`${FOREIGN[axiom]}, by ${by(axiom)}`, token);
  if (axioms.has("assoc") !== axioms.has("comm"))
    throw dependsOn(
      axioms.has("comm") ? `commutativity alone, by ${by("comm")}` : `associativity alone, by ${by("assoc")}`,
      token,
    );
  const stranger = declarations.find(({ range }) => !theory.isDeclared(range));
  if (stranger !== undefined) throw dependsOn(`a sort that is built in or not declared, by ${quote(stranger)}`, token);
  return axioms.has("assoc");
}

/**
 * Sorts change nothing if, in each kind that has variables, they all have one sort, and every term that a unifier can
 * give them has it too: the terms of the command, and sums and images of such terms. Conversely, a sum or an image of
 * that sort must be made of terms of that sort, or else fresh variables of a larger sort give further unifiers.
 */
function checkSorts(terms: readonly Term[], { sum, law }: Roles, theory: Theory, laws: Laws): void {
  const tops = new Map<string, Variable>();
  const refusal = ({ sort, token }: Variable): Refusal => {
    const subsort = theory.subsortNear(sort);
    return dependsOn(
      subsort === undefined ? `the sort ${sort} being less than its kind` : `a subsort, by ${quote(subsort)}`,
      token,
    );
  };
  for (const term of terms) {
    if (!("sort" in term)) continue;
    const kind = theory.kindOf(term.sort);
    if (!theory.isDeclared(term.sort))
      throw dependsOn(`the sort ${term.sort}, which is built in or not declared`, term.token);
    for (const { statement } of laws.aboutKind(kind)) throw dependsOn(`the equation ${quote(statement)}`, term.token);
    const top = tops.get(kind) ?? term;
    if (top.sort !== term.sort) throw refusal(theory.isBelow(term.sort, top.sort) ? term : top);
    tops.set(kind, top);
  }
  const ranges = (operator: Operator, args: readonly (readonly string[])[]): string[] => [
    `[${operator.kind}]`,
    ...operator.declarations.flatMap(({ domain, range }) =>
      args.every((own, place) => own.some((sort) => theory.isBelow(sort, domain[place]))) ? range : [],
    ),
  ];
  const sorts = new Map<Term, readonly string[]>();
  const sortsOf = (term: Application): readonly string[] => {
    const args = flatArguments(term).map((arg) => sorts.get(arg) ?? []);
    return term.operator === sum
      ? args.reduce((left, right) => ranges(term.operator, [left, right]))
      : ranges(term.operator, args);
  };
  const demand = (kind: string, own: readonly string[]): void => {
    const top = tops.get(kind);
    if (top !== undefined && !own.some((sort) => theory.isBelow(sort, top.sort))) throw refusal(top);
  };
  for (const term of terms.toReversed()) {
    sorts.set(term, "sort" in term ? [term.sort] : sortsOf(term));
    if ("operator" in term) demand(term.operator.kind, sorts.get(term) ?? []);
  }
  const top = sum && tops.get(sum.kind);
  for (const operator of [sum, law?.homomorphism?.hom]) {
    if (top === undefined || operator === undefined) continue;
    const isWithin = (sort: string): boolean => theory.isBelow(sort, top.sort);
    demand(
      operator.kind,
      ranges(
        operator,
        operator.domain.map(() => [top.sort]),
      ),
    );
    if (operator.declarations.some(({ domain, range }) => isWithin(range) && !domain.every(isWithin)))
      throw refusal(top);
  }
  // The equation holds only for terms of the sort of its variables.
  const reach = law?.homomorphism?.sort;
  const outsider = terms.find(
    (term) =>
      "operator" in term &&
      term.operator === law?.homomorphism?.hom &&
      !sorts.get(term.args[0])?.some((sort) => theory.isBelow(sort, reach ?? "")),
  );
  if (outsider !== undefined || (top && reach && !theory.isBelow(top.sort, reach)))
    throw refusal({ name: "", sort: reach ?? "", token: (outsider ?? terms[0]).token });
}

function dependsOn(what: string, token: Token): Refusal {
  return new Refusal(`this command is outside ACh: it depends on ${what}`, token);
}
