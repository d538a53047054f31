import type { JobOptions } from "../options/index.js";
import {
  addDecisions,
  countsOf,
  type Decision,
  type EngineName,
  type Findings,
  isUnifiableAt,
  leastKappaOf,
  MAX_KAPPA,
  OVER_LIMIT,
  type PrintedUnifier,
  type Stop,
  UNDECIDED,
  withCounts,
} from "../solver/index.js";
import { type StageEnd, takesShortCuts } from "./climb.js";

/** The answer at one κ. */
export interface Answer {
  readonly kappa: number;
  readonly unifiable: boolean | null;
  readonly count: string | null;
  /** Null for a full answer. */
  readonly stop: Stop | null;
  readonly saturated: boolean;
  readonly leastKappa: number | null;
  readonly witness: PrintedUnifier | null;
  readonly refutation: string | null;
  /** The κ of the solve that it comes from. */
  readonly solvedAt: number;
}

/** What the stages of a sweep have shown so far, as plain data. */
export interface Knowledge {
  readonly decision: Decision;
  /** Pairs of κ and its count, where a stage found the count but gave no row. */
  readonly counts: readonly (readonly [number, string])[];
}

const NO_KNOWLEDGE: Knowledge = { decision: UNDECIDED, counts: [] };

/** The rows that a sweep has already. They are those of its smallest κ. */
export interface RowsSoFar {
  readonly count: number;
  readonly isUnifiable: boolean;
  /** They say that no smaller κ has a unifier. */
  readonly noneBelow: number;
  readonly isWhole: boolean;
}

export const NO_ROWS: RowsSoFar = { count: 0, isUnifiable: false, noneBelow: 0, isWhole: false };

const NO_WITNESS: Stop = { status: "limit", reason: "its unifier is too large to print and check" };

const NO_COUNTS: ReadonlyMap<number, string> = new Map();

/**
 * Turns the findings of a sweep's stages into answers, by ascending κ and each κ once.
 *
 * Unifiers within one κ are within every larger one. So a yes holds upwards and a no downwards, the set at a smaller
 * κ is found by height, and a set that is over the limit stays so. If the bound cut nothing, the set never grows.
 */
export class Sweep {
  knowledge: Knowledge;
  private answered: number;
  private owesWitness: boolean;
  private readonly kappas: readonly number[];
  private readonly options: JobOptions;
  private readonly takesShortCuts: boolean;

  constructor(
    kappas: readonly number[],
    engine: EngineName,
    options: JobOptions,
    rows = NO_ROWS,
    known = NO_KNOWLEDGE,
  ) {
    this.kappas = kappas;
    this.options = options;
    this.takesShortCuts = options.decide || takesShortCuts(engine, options);
    this.answered = rows.count;
    this.owesWitness = !rows.isUnifiable;
    this.knowledge = rows.isUnifiable
      ? { ...known, decision: addDecisions(known.decision, { someAt: kappas[rows.count - 1] }) }
      : known;
  }

  /** The κ that have no answer yet. */
  get open(): readonly number[] {
    return this.answered === 0 ? this.kappas : this.kappas.slice(this.answered);
  }

  /** Takes the findings of all the slices of a stage. A stage that was seen before gives no answer twice. */
  accept(findings: Findings, { from, to, next }: StageEnd): Answer[] {
    const tried = this.kappas.length === 1 ? this.kappas : this.kappas.filter((kappa) => kappa >= from && kappa <= to);
    const counts = this.options.decide ? null : countsOf(findings, tried);
    const decision = this.decisionAfter(findings, counts, tried);
    const known = this.countsAfter(counts, tried);
    const isWhole = counts !== null && findings.stop === null;
    // The size of the set that holds for every κ, if this stage found it.
    const final = isWhole && findings.pruned === 0 ? counts[counts.length - 1] : null;
    // An engine that reached its own answer keeps it, or its rows would depend on whether anyone asked.
    const refutation = isWhole && !findings.isCutShort ? null : decision.refutation;
    const overFrom = this.leastOverLimit(known);
    const answers: Answer[] = [];
    for (; this.answered < this.kappas.length && this.kappas[this.answered] < (next ?? Infinity); this.answered++) {
      const kappa = this.kappas[this.answered];
      const unifiable = isUnifiableAt(decision, kappa);
      const count = known.get(kappa) ?? final ?? (unifiable === false && this.takesShortCuts ? "0" : null);
      const isDecided = this.options.decide && kappa >= (decision.witness?.height ?? Infinity);
      const isFull = (isWhole && kappa <= to) || final !== null || count === "0" || isDecided;
      const stop = isFull ? null : kappa >= overFrom ? OVER_LIMIT : (findings.stop ?? NO_WITNESS);
      answers.push({
        kappa,
        unifiable,
        count,
        stop,
        saturated: (final !== null && count === final) || refutation !== null,
        leastKappa: leastKappaOf(decision),
        witness: unifiable ? this.witnessAt(kappa, decision, stop) : null,
        refutation,
        solvedAt: to,
      });
    }
    this.knowledge = { decision, counts: next === null ? [] : [...known].filter(([kappa]) => kappa >= next) };
    return answers;
  }

  /** Gives up on every κ that has no answer, in the middle of a stage. */
  abandon(findings: Findings, stop: Stop): Answer[] {
    const [from] = this.open;
    return this.accept(
      { ...findings, counts: null, stop },
      { from, to: this.kappas[this.kappas.length - 1], next: null },
    );
  }

  private decisionAfter(findings: Findings, counts: readonly string[] | null, tried: readonly number[]): Decision {
    let { decision } = this.knowledge;
    if (findings.decision !== null) decision = addDecisions(decision, findings.decision);
    if (counts !== null) decision = withCounts(decision, counts, tried);
    if (counts !== null && findings.stop === null && findings.pruned === 0 && counts[counts.length - 1] === "0")
      decision = addDecisions(decision, { noneBelow: MAX_KAPPA + 1 });
    if (findings.heights.length === 0) return decision;
    const least = findings.heights.reduce((lowest, [height]) => Math.min(lowest, height), Infinity);
    return addDecisions(decision, { someAt: least, noneBelow: findings.stop === null ? least : 0 });
  }

  private countsAfter(counts: readonly string[] | null, tried: readonly number[]): ReadonlyMap<number, string> {
    if (counts === null && this.knowledge.counts.length === 0) return NO_COUNTS;
    const known = new Map(this.knowledge.counts);
    for (const [index, count] of counts?.entries() ?? []) known.set(tried[index], count);
    return known;
  }

  private leastOverLimit(counts: ReadonlyMap<number, string>): number {
    let least = Infinity;
    if (this.options.count || this.options.decide) return least;
    for (const [kappa, count] of counts) if (kappa < least && Number(count) > this.options.limit) least = kappa;
    return least;
  }

  /** Only the lowest unifiable row has one, and not if its own unifiers are all listed. */
  private witnessAt(kappa: number, { witness }: Decision, stop: Stop | null): PrintedUnifier | null {
    const isListed = stop === null && !this.options.count && !this.options.decide;
    if (isListed) this.owesWitness = false;
    if (!this.owesWitness || witness === null || witness.height > kappa) return null;
    this.owesWitness = false;
    return witness;
  }
}
