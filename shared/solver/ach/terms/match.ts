/**
 * ACh matching, by plain backtracking. It shares nothing with the engines but the term bank, so it
 * can judge their answers.
 *
 * First each alien of a pattern is paired with an alien of its subject. What is left is linear:
 * every variable takes one summand, since + has no unit, and then the rest is apportioned.
 *
 * Invariant: a match that extends a state gives each variable its portions so far, and more that use
 * up the subjects. It ends because every step takes an alien out of the patterns, or a summand out of
 * the subjects.
 */
import { type Atom, type Term, type TermBank, ZERO } from "./bank.js";
import { SUMMAND } from "./sum-builder.js";

interface Goal {
  readonly pattern: Term;
  readonly subject: Term;
}

/** `variable` takes the summand h^degree(atom). */
interface Portion {
  readonly variable: Atom;
  readonly atom: Atom;
  readonly degree: number;
}

interface State {
  readonly goals: readonly Goal[];
  readonly portions: readonly Portion[];
}

/**
 * Finds values for the variables of the patterns that make each equal to its subject, or returns
 * null. Variables in the subjects are held fixed, even those that the patterns also contain.
 */
export function match(bank: TermBank, patterns: readonly Term[], subjects: readonly Term[]): Map<Atom, Term> | null {
  if (patterns.length !== subjects.length) throw new RangeError("each pattern needs one subject");
  const start: State = { goals: patterns.map((pattern, i) => ({ pattern, subject: subjects[i] })), portions: [] };
  for (const linear of leaves(start, (state) => pairNextAlien(bank, state))) {
    const variables = variablesOf(bank, linear.goals);
    if (!variables.every((variable) => !firstPortions(bank, linear, variable).next().done)) continue;
    if (apportion(bank, linear) === null) continue;
    const feedNext = (state: State): Iterator<State> | null =>
      state.portions.length === variables.length ? null : firstPortions(bank, state, variables[state.portions.length]);
    for (const fed of leaves(linear, feedNext)) {
      const rest = apportion(bank, fed);
      if (rest !== null) return valuesOf(bank, [...fed.portions, ...rest]);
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

function cursors(bank: TermBank, term: Term): number[] {
  const all: number[] = [];
  for (let at = bank.start(term); at < bank.end(term); at += SUMMAND) all.push(at);
  return all;
}

function variablesOf(bank: TermBank, goals: readonly Goal[]): Atom[] {
  return [...new Set(goals.flatMap((goal) => cursors(bank, goal.pattern).map((at) => bank.atomAt(at))))];
}

function pairNextAlien(bank: TermBank, state: State): Iterator<State> | null {
  for (const goal of state.goals) {
    const at = cursors(bank, goal.pattern).find((cursor) => !bank.isVariable(bank.atomAt(cursor)));
    if (at !== undefined) return pairings(bank, state, goal, bank.atomAt(at));
  }
  return null;
}

function* pairings(bank: TermBank, state: State, goal: Goal, alien: Atom): Generator<State> {
  for (const partner of new Set(cursors(bank, goal.subject).map((at) => bank.atomAt(at)))) {
    if (bank.symbolOf(partner) !== bank.symbolOf(alien) || bank.arity(partner) !== bank.arity(alien)) continue;
    const rest = subtract(bank, state.goals, { variable: alien, atom: partner, degree: 0 });
    if (rest === null) continue;
    const goals = rest.map(({ pattern, subject }) => ({ pattern: restrict(bank, pattern, alien, false), subject }));
    const inner = bank.argumentsOf(alien).map((pattern, i) => ({ pattern, subject: bank.argument(partner, i) }));
    yield { goals: [...inner, ...goals], portions: state.portions };
  }
}

/** The summands of `term` that are on `atom`, or else those that are not. */
function restrict(bank: TermBank, term: Term, atom: Atom, on: boolean): Term {
  const kept = cursors(bank, term).filter((at) => (bank.atomAt(at) === atom) === on);
  bank.begin();
  for (const at of kept) bank.addAtom(bank.atomAt(at), bank.degreeAt(at), bank.multiplicityAt(at));
  return bank.finish();
}

/** Takes a portion out of every subject whose pattern has its variable; null if one cannot give it. */
function subtract(bank: TermBank, goals: readonly Goal[], portion: Portion): Goal[] | null {
  const rest: Goal[] = [];
  for (const { pattern, subject } of goals) {
    bank.begin().addTerm(subject);
    for (const at of cursors(bank, pattern)) {
      if (bank.atomAt(at) !== portion.variable) continue;
      bank.addAtom(portion.atom, portion.degree + bank.degreeAt(at), -bank.multiplicityAt(at));
    }
    const left = bank.finish();
    if (cursors(bank, left).some((at) => bank.multiplicityAt(at) < 0)) return null;
    rest.push({ pattern, subject: left });
  }
  return rest;
}

/** The state after the variable at `patternAt` takes the summand at `subjectAt`, if it can. */
function take(bank: TermBank, state: State, patternAt: number, subjectAt: number): State | null {
  const degree = bank.degreeAt(subjectAt) - bank.degreeAt(patternAt);
  const portion = { variable: bank.atomAt(patternAt), atom: bank.atomAt(subjectAt), degree };
  const goals = degree < 0 ? null : subtract(bank, state.goals, portion);
  return goals === null ? null : { goals, portions: [...state.portions, portion] };
}

function* firstPortions(bank: TermBank, state: State, variable: Atom): Generator<State> {
  for (const { pattern, subject } of state.goals) {
    const patternAt = cursors(bank, pattern).find((at) => bank.atomAt(at) === variable);
    if (patternAt === undefined) continue;
    for (const subjectAt of cursors(bank, subject)) {
      const next = take(bank, state, patternAt, subjectAt);
      if (next !== null && apportionAtom(bank, next, bank.atomAt(subjectAt)) !== null) yield next;
    }
    return;
  }
}

/** Portions that use up the subjects. Different atoms never interact, so each is settled alone. */
function apportion(bank: TermBank, state: State): Portion[] | null {
  const portions: Portion[] = [];
  for (const atom of new Set(state.goals.flatMap((goal) => cursors(bank, goal.subject).map((at) => bank.atomAt(at))))) {
    const ofAtom = apportionAtom(bank, state, atom);
    if (ofAtom === null) return null;
    for (const portion of ofAtom) portions.push(portion);
  }
  return portions;
}

function apportionAtom(bank: TermBank, state: State, atom: Atom): readonly Portion[] | null {
  const goals = state.goals.map(({ pattern, subject }) => ({ pattern, subject: restrict(bank, subject, atom, true) }));
  const tried = new Set<string>();
  function* takers(from: State, goal: Goal): Generator<State> {
    for (const patternAt of cursors(bank, goal.pattern)) {
      const next = take(bank, from, patternAt, bank.start(goal.subject));
      const key = next?.goals.map(({ subject }) => subject).join();
      if (next === null || key === undefined || tried.has(key)) continue;
      tried.add(key);
      yield next;
    }
  }
  const first = leaves({ goals, portions: [] }, (from) => {
    const goal = from.goals.find(({ subject }) => subject !== ZERO);
    return goal === undefined ? null : takers(from, goal);
  }).next();
  return first.done ? null : first.value.portions;
}

function valuesOf(bank: TermBank, portions: readonly Portion[]): Map<Atom, Term> {
  const values = new Map<Atom, Term>();
  for (const { variable, atom, degree } of portions) {
    const before = values.get(variable) ?? ZERO;
    values.set(variable, bank.begin().addTerm(before).addAtom(atom, degree, 1).finish());
  }
  return values;
}
