/** Splits the unsolved equations into parts that share no variable, and finds each part's generators. */

import { invariant } from "../../core/invariant.js";
import { append, ascending, filled, sort } from "../../core/lists.js";
import { type Basis, type GeneratorVector, hasH, type LinearSystem, PAIR, setEntry } from "../../linear/system.js";
import type { AchContext } from "../context.js";
import type { Atom, Term, TermBank } from "../terms/bank.js";
import { SUMMAND } from "../terms/sum-builder.js";
import type { Contents, Nesting } from "./nesting.js";

export interface Part {
  /** Its aliens, then its variables. */
  readonly unknowns: readonly Atom[];
  readonly system: LinearSystem;
  readonly basis: Basis;
}

/** What is known of the atoms at a node of the assumption tree. */
export interface AtomFacts {
  readonly nesting: Nesting;
  readonly contents: readonly Contents[];
  readonly distinctPairs: readonly (readonly [Atom, Atom])[];
  /** Room for the index of each unknown of one part, by atom. Other entries are stale. */
  readonly indices: number[];
}

export function atomsOf(bank: TermBank, equations: readonly Term[]): Set<Atom> {
  const atoms = new Set<Atom>();
  for (const equation of equations) {
    for (let at = bank.start(equation), end = bank.end(equation); at < end; at += SUMMAND) atoms.add(bank.atomAt(at));
  }
  return atoms;
}

/** Small groups come first: one of them may fail before a large one has cost anything. */
export function groupByVariables(bank: TermBank, equations: readonly Term[]): (readonly Term[])[] {
  if (equations.length < 2) return equations.map((equation) => [equation]);
  const variables = equations.map((equation) => variablesOf(bank, equation));
  const holders = new Map<Atom, number[]>();
  variables.forEach((own, index) => {
    for (const variable of own) append(holders, variable, index);
  });
  const unreached = new Set(equations.keys());
  const groups: Term[][] = [];
  for (const first of unreached) {
    const group = [first];
    unreached.delete(first);
    for (const index of group) {
      for (const variable of variables[index]) {
        for (const holder of holders.get(variable) ?? []) if (unreached.delete(holder)) group.push(holder);
        holders.delete(variable);
      }
    }
    groups.push(group.map((index) => equations[index]));
  }
  const sizeOf = (group: readonly Term[]): number => group.reduce((sum, t) => sum + bank.end(t) - bank.start(t), 0);
  return sort(groups, (a, b) => sizeOf(a) - sizeOf(b));
}

/** One that occurs at several degrees is listed for each. */
function variablesOf(bank: TermBank, equation: Term): Atom[] {
  const variables: Atom[] = [];
  for (let at = bank.start(equation), end = bank.end(equation); at < end; at += SUMMAND) {
    if (bank.isVariable(bank.atomAt(at))) variables.push(bank.atomAt(at));
  }
  return variables;
}

export function solvePart(context: AchContext, equations: readonly Term[], facts: AtomFacts): Part {
  const { bank } = context.problem;
  const atoms = sort([...atomsOf(bank, equations)], ascending);
  const unknowns: Atom[] = [];
  for (const atom of atoms) if (!bank.isVariable(atom)) unknowns.push(atom);
  const alienCount = unknowns.length;
  for (const atom of atoms) if (bank.isVariable(atom)) unknowns.push(atom);
  const { indices } = facts;
  for (let index = 0; index < unknowns.length; index++) indices[unknowns[index]] = index;
  const equationCount = equations.length;
  const coefficients = coefficientsOf(bank, equations, unknowns.length, indices);
  const maxDegrees = filled(unknowns.length, 0);
  // Leaving out maxDegrees that play no part lets more cases share a cached basis.
  if (hasH({ coefficients, equationCount })) {
    for (let i = alienCount; i < unknowns.length; i++)
      maxDegrees[i] = context.kappa - facts.nesting.depths[unknowns[i]];
  }
  ASSERT: invariant(
    maxDegrees.every((maxDegree) => maxDegree >= 0),
    "no variable lies deeper than κ",
  );
  const system = {
    equationCount,
    coefficients,
    maxDegrees,
    conflicts: conflictsOf(context, unknowns, alienCount, facts),
  };
  return { unknowns, system, basis: context.bases.basisOf(system, context.budget) };
}

function conflictsOf(
  { problem: { bank }, budget }: AchContext,
  unknowns: readonly Atom[],
  alienCount: number,
  facts: AtomFacts,
): number[][] {
  const openSymbols: boolean[] = [];
  const excludingAllAliens = filled(unknowns.length, 0);
  for (let i = 0; i < alienCount; i++) {
    excludingAllAliens[i] = 1;
    if (!facts.nesting.ground[unknowns[i]]) openSymbols[bank.symbolOf(unknowns[i])] = true;
  }
  const conflicts = filled(alienCount, excludingAllAliens);
  for (let i = 0; i < alienCount; i++) {
    if (openSymbols[bank.symbolOf(unknowns[i])] !== true) continue;
    budget.spend(unknowns.length);
    conflicts[i] = filled(unknowns.length, 0);
    for (let j = 0; j < unknowns.length; j++) if (excludes(bank, facts, unknowns[i], unknowns[j])) conflicts[i][j] = 1;
  }
  for (const pair of facts.distinctPairs) {
    const i = facts.indices[pair[0]];
    const j = facts.indices[pair[1]];
    if (unknowns[i] === pair[0] && unknowns[j] === pair[1]) conflicts[i][j] = conflicts[j][i] = 1;
  }
  return conflicts;
}

/** Whether every unknown is in some generator, as it must be to get a non-empty value. */
export function isCoverable({ unknowns, basis }: Part): boolean {
  const covered = filled(unknowns.length, false);
  let left = unknowns.length;
  for (let i = 0; i < basis.generators.length && left > 0; i++) {
    const generator = basis.generators[i];
    for (let at = 0; at < generator.length; at += PAIR) {
      if (!covered[generator[at] % unknowns.length]) left--;
      covered[generator[at] % unknowns.length] = true;
    }
  }
  return left === 0;
}

/** How many aliens a generator holds. Their degree is 0, so they are its first entries. */
export function alienCountOf({ system }: Part, generator: GeneratorVector): number {
  let count = 0;
  while (count * PAIR < generator.length && generator[count * PAIR] < system.conflicts.length) count++;
  return count;
}

/** Two aliens that share a generator, the first being the one in fewest generators; else null. */
export function contestedPair(parts: readonly Part[]): [Atom, Atom] | null {
  let best: [Atom, Atom] | null = null;
  let fewest = Infinity;
  for (const part of parts) {
    const uses = filled(part.system.conflicts.length, 0);
    const partners = filled(part.system.conflicts.length, -1);
    for (const generator of part.basis.generators) {
      const count = alienCountOf(part, generator);
      for (let i = 0; i < count; i++) {
        const alien = generator[i * PAIR];
        uses[alien]++;
        if (count > 1 && partners[alien] < 0) partners[alien] = generator[i === 0 ? PAIR : 0];
      }
    }
    partners.forEach((partner, alien) => {
      if (partner < 0 || uses[alien] >= fewest) return;
      fewest = uses[alien];
      best = [part.unknowns[alien], part.unknowns[partner]];
    });
  }
  return best;
}

function coefficientsOf(
  bank: TermBank,
  equations: readonly Term[],
  count: number,
  indices: readonly number[],
): number[][] {
  const coefficients: number[][] = [];
  while (coefficients.length < count) coefficients.push([]);
  for (let index = 0; index < equations.length; index++) {
    for (let at = bank.start(equations[index]), end = bank.end(equations[index]); at < end; at += SUMMAND) {
      setEntry(
        coefficients[indices[bank.atomAt(at)]],
        bank.degreeAt(at) * equations.length + index,
        bank.multiplicityAt(at),
      );
    }
  }
  return coefficients;
}

/** Whether no unifier can make `alien` a summand of `other`, or equal to it. */
function excludes(bank: TermBank, { nesting, contents }: AtomFacts, alien: Atom, other: Atom): boolean {
  if (other === alien || contents[alien].has(other)) return true;
  if (bank.isVariable(other)) return false;
  const bothGround = nesting.ground[alien] && nesting.ground[other];
  return bothGround || bank.symbolOf(alien) !== bank.symbolOf(other) || contents[other].has(alien);
}
