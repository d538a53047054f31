/** Splits the unsolved equations into parts that share no variable, and finds each part's generators. */
import { type Basis, type Generator, hasH, type LinearSystem, PAIR } from "../diophantine/system.js";
import type { SearchContext } from "../engine.js";
import type { Atom, Term, TermBank } from "../terms/bank.js";
import { SUMMAND } from "../terms/sum-builder.js";
import type { Contents, Nesting } from "./nesting.js";

export interface Part {
  /** Its aliens, then its variables. */
  readonly unknowns: readonly Atom[];
  readonly system: LinearSystem;
  readonly basis: Basis;
}

/** What is known of the atoms at a node of the decision tree. */
export interface Surroundings {
  readonly nesting: Nesting;
  readonly contents: readonly Contents[];
  readonly distinctPairs: readonly (readonly [Atom, Atom])[];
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
  const variables = equations.map((equation) => [...atomsOf(bank, [equation])].filter((atom) => bank.isVariable(atom)));
  const holders = new Map<Atom, number[]>();
  variables.forEach((own, index) => {
    for (const variable of own) holders.get(variable)?.push(index) ?? holders.set(variable, [index]);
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
  return groups.sort((a, b) => sizeOf(a) - sizeOf(b));
}

export function solvePart(context: SearchContext, equations: readonly Term[], surroundings: Surroundings): Part {
  const { bank } = context.problem;
  const atoms = [...atomsOf(bank, equations)].sort((a, b) => a - b);
  const aliens = atoms.filter((atom) => !bank.isVariable(atom));
  const unknowns = aliens.concat(atoms.filter((atom) => bank.isVariable(atom)));
  const indexOf = new Map(unknowns.map((atom, index) => [atom, index]));
  const coefficients = coefficientsOf(bank, equations, indexOf);
  // Leaving out budgets that play no part lets more cases share a cached basis.
  const isBudgeted = hasH({ coefficients, equationCount: equations.length });
  const budgets = unknowns.map((atom, index) =>
    isBudgeted && index >= aliens.length ? context.kappa - surroundings.nesting.depths[atom] : 0,
  );
  const { ground } = surroundings.nesting;
  const openSymbols = new Set(aliens.filter((alien) => !ground[alien]).map((alien) => bank.symbolOf(alien)));
  const excludingAllAliens = unknowns.map((_, index): number => (index < aliens.length ? 1 : 0));
  const conflicts = aliens.map((alien) => {
    if (!openSymbols.has(bank.symbolOf(alien))) return excludingAllAliens;
    context.meter.step(unknowns.length);
    return unknowns.map((other) => (excludes(bank, surroundings, alien, other) ? 1 : 0));
  });
  for (const [a, b] of surroundings.distinctPairs) {
    const [i, j] = [indexOf.get(a), indexOf.get(b)];
    if (i !== undefined && j !== undefined) conflicts[i][j] = conflicts[j][i] = 1;
  }
  const system = { equationCount: equations.length, coefficients, budgets, conflicts };
  return { unknowns, system, basis: context.bases.basisOf(system, context.meter) };
}

/** Whether every unknown is in some generator, as it must be to get a non-empty value. */
export function isCoverable({ unknowns, basis }: Part): boolean {
  const covered = new Array<boolean>(unknowns.length).fill(false);
  for (const generator of basis.generators) {
    for (let at = 0; at < generator.length; at += PAIR) covered[generator[at] % unknowns.length] = true;
  }
  return !covered.includes(false);
}

/** How many aliens a generator holds. Their degree is 0, so they are its first entries. */
export function alienCountOf({ system }: Part, generator: Generator): number {
  let count = 0;
  while (count * PAIR < generator.length && generator[count * PAIR] < system.conflicts.length) count++;
  return count;
}

/** Two aliens that share a generator, the first being the one with fewest options; else null. */
export function contestedPair(parts: readonly Part[]): [Atom, Atom] | null {
  let best: [Atom, Atom] | null = null;
  let fewest = Infinity;
  for (const part of parts) {
    const options = part.system.conflicts.map(() => 0);
    const partners = part.system.conflicts.map(() => -1);
    for (const generator of part.basis.generators) {
      const count = alienCountOf(part, generator);
      for (let i = 0; i < count; i++) {
        const alien = generator[i * PAIR];
        options[alien]++;
        if (count > 1 && partners[alien] < 0) partners[alien] = generator[i === 0 ? PAIR : 0];
      }
    }
    partners.forEach((partner, alien) => {
      if (partner < 0 || options[alien] >= fewest) return;
      fewest = options[alien];
      best = [part.unknowns[alien], part.unknowns[partner]];
    });
  }
  return best;
}

function coefficientsOf(bank: TermBank, equations: readonly Term[], indexOf: ReadonlyMap<Atom, number>): number[][] {
  const entries = Array.from(indexOf, (): [row: number, value: number][] => []);
  equations.forEach((equation, index) => {
    for (let at = bank.start(equation), end = bank.end(equation); at < end; at += SUMMAND) {
      const row = bank.degreeAt(at) * equations.length + index;
      entries[indexOf.get(bank.atomAt(at)) as number].push([row, bank.multiplicityAt(at)]);
    }
  });
  return entries.map((pairs) => {
    const rows: number[] = [];
    for (const [row, value] of pairs.sort((a, b) => a[0] - b[0])) rows.push(row, value);
    return rows;
  });
}

/** Whether no unifier can make `alien` a summand of `other`, or equal to it. */
function excludes(bank: TermBank, { nesting, contents }: Surroundings, alien: Atom, other: Atom): boolean {
  if (other === alien || contents[alien].has(other)) return true;
  if (bank.isVariable(other)) return false;
  const bothGround = nesting.ground[alien] && nesting.ground[other];
  return bothGround || bank.symbolOf(alien) !== bank.symbolOf(other) || contents[other].has(alien);
}
