/**
 * ACh matching, by plain backtracking. It shares nothing with the engines but the term bank, so it can check their
 * answers.
 *
 * First each alien of a pattern is paired with an alien of its subject. What is left is linear. Every variable is
 * assigned one summand, since + has no unit, and then the remaining summands are distributed among the variables.
 *
 * Invariant: a match that extends a state gives each variable the summands assigned to it so far, and others that use
 * up the subjects. The search ends because every step takes an alien out of the patterns, or a summand out of the
 * subjects.
 */
import { type Atom, type Summand, type Term, type TermBank, ZERO } from "./bank.js";

interface MatchEquation {
  readonly pattern: Term;
  readonly subject: Term;
}

/** That h^degree(atom) is a summand of the value of `variable`. */
interface Assignment {
  readonly variable: Atom;
  readonly atom: Atom;
  readonly degree: number;
}

interface State {
  readonly equations: readonly MatchEquation[];
  readonly assigned: readonly Assignment[];
}

/**
 * Finds values for the variables of the patterns that make each pattern equal to its subject, or returns null.
 * Variables in the subjects are held fixed, even if the patterns also contain them.
 */
export function match(bank: TermBank, patterns: readonly Term[], subjects: readonly Term[]): Map<Atom, Term> | null {
  if (patterns.length !== subjects.length) throw new RangeError("each pattern needs one subject");
  const start: State = { equations: patterns.map((pattern, i) => ({ pattern, subject: subjects[i] })), assigned: [] };
  for (const linear of leaves(start, (state) => pairNextAlien(bank, state))) {
    const variables = atomsOn(bank, linear, "pattern");
    if (variables.some((variable) => assignOne(bank, linear, variable).next().done)) continue;
    if (distribute(bank, linear) === null) continue;
    const fillNextVariable = (state: State): Iterator<State> | null =>
      state.assigned.length === variables.length ? null : assignOne(bank, state, variables[state.assigned.length]);
    for (const filled of leaves(linear, fillNextVariable)) {
      const rest = distribute(bank, filled);
      if (rest !== null) return valuesOf(bank, [...filled.assigned, ...rest]);
    }
  }
  return null;
}

/** Depth-first search; `expand` returns null at a leaf. */
function* leaves(root: State, expand: (state: State) => Iterator<State> | null): Generator<State> {
  const choices: Iterator<State>[] = [[root].values()];
  while (choices.length > 0) {
    const choice = choices[choices.length - 1].next();
    if (choice.done) {
      choices.pop();
      continue;
    }
    const children = expand(choice.value);
    if (children === null) yield choice.value;
    else choices.push(children);
  }
}

function atomsOn(bank: TermBank, { equations }: State, side: keyof MatchEquation): Atom[] {
  return [...new Set(equations.flatMap((equation) => bank.summandsOf(equation[side]).map(({ atom }) => atom)))];
}

function pairNextAlien(bank: TermBank, state: State): Iterator<State> | null {
  for (const { pattern, subject } of state.equations) {
    const alien = bank.summandsOf(pattern).find(({ atom }) => !bank.isVariable(atom));
    if (alien !== undefined) return pairings(bank, state, subject, alien.atom);
  }
  return null;
}

function* pairings(bank: TermBank, state: State, subject: Term, alien: Atom): Generator<State> {
  for (const partner of new Set(bank.summandsOf(subject).map(({ atom }) => atom))) {
    if (bank.symbolOf(partner) !== bank.symbolOf(alien) || bank.arity(partner) !== bank.arity(alien)) continue;
    const rest = subtract(bank, state, { variable: alien, atom: partner, degree: 0 });
    if (rest === null) continue;
    const outer = rest.map((other) => ({ ...other, pattern: filter(bank, other.pattern, (atom) => atom !== alien) }));
    const inner = bank.argumentsOf(alien).map((pattern, i) => ({ pattern, subject: bank.argument(partner, i) }));
    yield { equations: [...inner, ...outer], assigned: state.assigned };
  }
}

function filter(bank: TermBank, term: Term, keeps: (atom: Atom) => boolean): Term {
  bank.begin();
  for (const { atom, degree, multiplicity } of bank.summandsOf(term))
    if (keeps(atom)) bank.addAtom(atom, degree, multiplicity);
  return bank.finish();
}

/** Takes an assigned summand out of every subject whose pattern has its variable. Null if some subject lacks it. */
function subtract(bank: TermBank, { equations }: State, assignment: Assignment): MatchEquation[] | null {
  const rest: MatchEquation[] = [];
  for (const { pattern, subject } of equations) {
    bank.begin().addTerm(subject);
    for (const { atom, degree, multiplicity } of bank.summandsOf(pattern))
      if (atom === assignment.variable) bank.addAtom(assignment.atom, assignment.degree + degree, -multiplicity);
    const left = bank.finish();
    if (bank.summandsOf(left).some(({ multiplicity }) => multiplicity < 0)) return null;
    rest.push({ pattern, subject: left });
  }
  return rest;
}

/** The state after a variable summand of a pattern takes a summand of its subject, or null if it cannot. */
function take(bank: TermBank, state: State, taker: Summand, taken: Summand): State | null {
  const assignment = { variable: taker.atom, atom: taken.atom, degree: taken.degree - taker.degree };
  const equations = assignment.degree < 0 ? null : subtract(bank, state, assignment);
  return equations === null ? null : { equations, assigned: [...state.assigned, assignment] };
}

/** Each way to assign one summand to the variable. */
function* assignOne(bank: TermBank, state: State, variable: Atom): Generator<State> {
  for (const { pattern, subject } of state.equations) {
    const taker = bank.summandsOf(pattern).find(({ atom }) => atom === variable);
    if (taker === undefined) continue;
    for (const taken of bank.summandsOf(subject)) {
      const next = take(bank, state, taker, taken);
      if (next !== null && distributeAtom(bank, next, taken.atom) !== null) yield next;
    }
    return;
  }
}

/** Assignments that use up the subjects. Different atoms never interact, so each atom is distributed by itself. */
function distribute(bank: TermBank, state: State): Assignment[] | null {
  const assigned: Assignment[] = [];
  for (const atom of atomsOn(bank, state, "subject")) {
    const ofAtom = distributeAtom(bank, state, atom);
    if (ofAtom === null) return null;
    for (const assignment of ofAtom) assigned.push(assignment);
  }
  return assigned;
}

function distributeAtom(bank: TermBank, state: State, atom: Atom): readonly Assignment[] | null {
  const isAtom = (other: Atom): boolean => other === atom;
  const equations = state.equations.map(({ pattern, subject }) => ({
    pattern,
    subject: filter(bank, subject, isAtom),
  }));
  const tried = new Set<string>();
  function* takeLowest(from: State, { pattern, subject }: MatchEquation): Generator<State> {
    const [lowest] = bank.summandsOf(subject);
    for (const taker of bank.summandsOf(pattern)) {
      const next = take(bank, from, taker, lowest);
      const key = next?.equations.map((rest) => rest.subject).join();
      if (next === null || key === undefined || tried.has(key)) continue;
      tried.add(key);
      yield next;
    }
  }
  const first = leaves({ equations, assigned: [] }, (from) => {
    const unfinished = from.equations.find(({ subject }) => subject !== ZERO);
    return unfinished === undefined ? null : takeLowest(from, unfinished);
  }).next();
  return first.done ? null : first.value.assigned;
}

function valuesOf(bank: TermBank, assigned: readonly Assignment[]): Map<Atom, Term> {
  const values = new Map<Atom, Term>();
  for (const { variable, atom, degree } of assigned) {
    const before = values.get(variable) ?? ZERO;
    values.set(variable, bank.begin().addTerm(before).addAtom(atom, degree, 1).finish());
  }
  return values;
}
