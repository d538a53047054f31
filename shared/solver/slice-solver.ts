import { CandidateSet } from "./ach/unifiers/candidates.js";
import { minimise } from "./ach/unifiers/minimise.js";
import type { Unifier, UnifierSink } from "./ach/unifiers/unifier.js";
import { Asker, LONG_STEPS } from "./asker.js";
import type { Alarm, Budget } from "./core/budget.js";
import { Interrupt, unlessInterrupted } from "./core/limits.js";
import { addDecisions, type Decision, UNDECIDED } from "./deciding/decision.js";
import { type Counters, newCounters, type Search } from "./engine.js";
import { countsByHeight, type Findings, OVER_LIMIT, type Stop, stopOf, withCounts } from "./findings.js";
import type { Host } from "./host.js";
import { type Problem, parseProblem } from "./syntax/problem.js";
import { COUNT, ENGINES, type Goal, type ListingGoal, type Task } from "./task.js";
import type { Trace } from "./trace/events.js";
import type { Beginning, Share, Slice, Work } from "./work.js";

/** How many shares a paused search is handed back in. */
const FAN_OUT = 4;

/** A count beside a cut-off listing is a courtesy, and gets only this long. */
const RECOUNT_MS = 500;

/** One before a listing gets only this many steps, and is not tried for so few unifiers. */
const FIRST_COUNT_STEPS = 300_000;
const FEW_UNIFIERS = 1000;

/** The most unifiers that a trial lists: a tenth of a second's worth. */
export const TRIAL_UNIFIERS = 50_000;

/** Thrown through the search once it is proved that it will find nothing. */
const NOTHING_TO_FIND = Symbol("nothing to find");

/** Drives an engine through one slice of a count or a listing. */
export class SliceSolver implements UnifierSink {
  private readonly counters = newCounters();
  private readonly heights = new Map<number, number>();
  private counts: readonly string[] | null = null;
  private shares: Share[] = [];
  private candidates: CandidateSet | undefined;
  private output: UnifierSink | undefined;
  private accepted = 0;
  /** Set until the end of a trial is in sight. */
  private trial: Alarm | undefined;
  private earlyQuestion: Alarm | undefined;
  private readonly asker: Asker;
  private readonly budget: Budget;
  private readonly problem: Problem;
  private readonly task: Task;
  /** Null to count only. */
  private readonly listing: ListingGoal | null;
  private readonly host: Host;

  constructor(task: Task, goal: Goal, host: Host) {
    this.task = task;
    this.listing = goal.kind === "list" ? goal : null;
    this.host = host;
    this.budget = host.clock.budget;
    this.asker = new Asker(task, host);
    this.problem = parseProblem(task.problem, task.vars, task);
  }

  solve(work: Work): Slice {
    let stop: Stop | null = null;
    let isCutShort = false;
    try {
      this.perform(work);
    } catch (thrown) {
      this.shares = [];
      this.candidates = undefined;
      isCutShort = thrown === NOTHING_TO_FIND;
      if (isCutShort) this.concludeEmpty();
      else stop = stopOf(thrown);
      if (stop?.status === "limit" && work.kind !== "share") this.counts ??= this.recount();
    }
    if (work.kind === "whole" || (work.kind === "split" && this.shares.length > 0)) this.askAtEnd(stop);
    const candidates = this.candidates?.toData() ?? null;
    const findings = this.findings(stop);
    return { findings: isCutShort ? { ...findings, isCutShort } : findings, shares: this.shares, candidates };
  }

  /** Takes one member of the minimal set. */
  accept(unifier: Unifier): void {
    const { listing } = this;
    if (this.accepted++ === 0) this.allowPause();
    if (listing !== null) {
      if (this.accepted > listing.limit) throw overLimit();
      if (unifier.height > (listing.listedUpTo ?? -1)) {
        this.output ??= listing.output(this.problem, this.budget);
        this.output.accept(unifier);
      }
    }
    this.heights.set(unifier.height, (this.heights.get(unifier.height) ?? 0) + 1);
  }

  private perform(work: Work): void {
    switch (work.kind) {
      case "whole":
      case "split":
        this.setAlarms(work);
        this.begin(work);
        break;
      case "share":
        this.explore(this.newSearch(this.problem, this.counters), work.share);
        break;
      case "merge":
        for (const data of work.candidates) this.candidateSet().addData(data);
        this.minimise();
        break;
      case "recount":
        throw overLimit();
    }
  }

  /** Shares would run on unasked, so there is no pause until the question is asked or a unifier is met. */
  private setAlarms({ kind, trialSteps }: Beginning): void {
    if (this.host.question?.early && kind === "whole")
      this.earlyQuestion = this.budget.setAlarm(LONG_STEPS, () => this.askEarly());
    if (trialSteps !== undefined) {
      this.trial = this.budget.setAlarm(trialSteps, () => {
        throw new Interrupt("timeout", "its trial was too long");
      });
    }
    this.budget.mayPause = this.earlyQuestion === undefined && this.trial === undefined;
  }

  private begin({ kind, ways }: Beginning): void {
    const search = this.newSearch(this.problem, this.counters, this.host.trace);
    let frontier = search.start();
    if (this.listing === null) {
      this.counts = this.countAtOnce(search, frontier);
      if (this.counts !== null) {
        this.counters.branches += frontier.branches.length;
        return;
      }
    } else this.lookAhead(this.listing, search, frontier);
    // A trial may leave no trace if it fails. So before it streams or splits, it finds its end by counting.
    if (this.trial !== undefined && (ways > 1 || (frontier.minimal && this.listing !== null))) this.rehearse();
    if (ways > 1) {
      const shares = divide(search, frontier, ways);
      if (shares.length > 1) {
        if (this.host.question?.early && !this.asker.isSoonOver()) this.askEarly();
        this.shares = shares;
        return;
      }
      frontier = shares[0] ?? { branches: [], minimal: true };
    }
    if (kind === "split") return;
    this.explore(search, frontier);
    if (this.shares.length === 0) this.minimise();
  }

  /** Learns the size of a set before it is listed, where that is cheap. */
  private lookAhead({ limit, countsFirst }: ListingGoal, search: Search<unknown>, frontier: Share): void {
    if (!countsFirst && this.trial === undefined) return;
    if (search.atMost(frontier) <= Math.min(limit, FEW_UNIFIERS)) {
      this.endTrial();
      return;
    }
    const steps = this.trial === undefined ? FIRST_COUNT_STEPS : Infinity;
    // The listing will meet the same cuts.
    const { branches, pruned } = this.counters;
    const counts = this.budget.within(steps, () => this.countAtOnce(search, frontier));
    Object.assign(this.counters, { branches, pruned });
    if (counts) this.foresee(counts, TRIAL_UNIFIERS);
  }

  private rehearse(): void {
    const { clock, bases } = this.host;
    const rehearsal = new SliceSolver(this.task, COUNT, { clock, bases });
    rehearsal.begin({ kind: "whole", ways: 1 });
    this.foresee(rehearsal.counts ?? countsByHeight([...rehearsal.heights], this.task.kappas), TRIAL_UNIFIERS);
  }

  /** With its counts known, a trial either ends here or goes on for good. */
  private foresee(counts: readonly string[], mostToList: number): void {
    this.counts = counts;
    const most = this.listing === null ? Infinity : Math.min(this.listing.limit, mostToList);
    if (this.trial !== undefined && Number(counts.at(-1)) > most) throw overLimit();
    this.endTrial();
    this.host.onCounts?.(counts);
  }

  private endTrial(): void {
    if (this.trial === undefined) return;
    this.budget.cancel(this.trial);
    this.trial = undefined;
    this.budget.mayPause = this.earlyQuestion === undefined || this.asker.decision !== null;
  }

  private explore(search: Search<unknown>, { branches, minimal }: Share): void {
    const left = search.explore(branches, minimal ? this : this.candidateSink());
    this.shares = left.length === 0 ? [] : divide(search, { branches: left, minimal }, FAN_OUT);
  }

  private minimise(): void {
    if (this.candidates === undefined) return;
    const unifiers = minimise(this.candidates, this.budget);
    this.candidates = undefined;
    const heights = unifiers.map(({ height }) => [height, 1] as const);
    this.foresee(countsByHeight(heights, this.task.kappas), Infinity);
    if (this.listing !== null) for (const unifier of unifiers) this.accept(unifier);
  }

  private askEarly(): void {
    this.asker.ask(this.known());
    if (this.asker.saysNo) throw NOTHING_TO_FIND;
    if (this.asker.decision !== null) this.host.onDecision?.(this.asker.decision);
    this.allowPause();
  }

  private askAtEnd(stop: Stop | null): void {
    const { question } = this.host;
    if (question === undefined) return;
    const isUnfinished = stop !== null || this.shares.length > 0;
    if (!question.forWitness && !isUnfinished) return;
    const known = this.known();
    const needsWitness = question.forWitness && (known.someAt !== null || this.shares.length > 0);
    if (needsWitness || (question.late && isUnfinished)) this.asker.ask(known);
  }

  /** For when the question has been asked, or a unifier has answered it. */
  private allowPause(): void {
    if (this.earlyQuestion !== undefined && this.trial === undefined) this.budget.mayPause = true;
  }

  private known(): Decision {
    if (this.counts !== null) return withCounts(UNDECIDED, this.counts, this.task.kappas);
    const least = [...this.heights.keys()].reduce((a, b) => Math.min(a, b), Infinity);
    return addDecisions(UNDECIDED, { someAt: least });
  }

  /** The search was cut short, so only a refutation can say that a larger κ adds nothing. */
  private concludeEmpty(): void {
    this.counts = this.task.kappas.map(() => "0");
    this.counters.pruned = this.asker.decision?.refutation ? 0 : Math.max(1, this.counters.pruned);
  }

  private findings(stop: Stop | null): Findings {
    const { cpuMs, wallMs } = this.host.clock;
    const { branches, pruned, candidates, rules } = this.counters;
    const { decision, cpuMs: asideMs } = this.asker;
    const {
      counts,
      budget: { steps },
    } = this;
    const heights = [...this.heights];
    return { cpuMs, wallMs, asideMs, steps, branches, pruned, candidates, rules, heights, counts, decision, stop };
  }

  private countAtOnce(search: Search<unknown>, frontier: Share): string[] | null {
    return search.count(frontier, this.task.kappas)?.map(String) ?? null;
  }

  private recount(): string[] | null {
    return this.host.clock.aside(RECOUNT_MS, ({ budget }) =>
      unlessInterrupted(() => {
        const search = this.newSearch(
          parseProblem(this.task.problem, this.task.vars, this.task),
          newCounters(),
          undefined,
          budget,
        );
        const frontier = search.start();
        const counts = this.countAtOnce(search, frontier);
        if (counts !== null || !frontier.minimal) return counts;
        const heights = new Map<number, number>();
        search.explore(frontier.branches, {
          accept: ({ height }) => heights.set(height, (heights.get(height) ?? 0) + 1),
        });
        return countsByHeight([...heights], this.task.kappas);
      }),
    );
  }

  private candidateSink(): UnifierSink {
    const set = this.candidateSet();
    return {
      accept: (candidate) => {
        if (set.size === 0) this.allowPause();
        set.accept(candidate);
      },
    };
  }

  private candidateSet(): CandidateSet {
    this.candidates ??= new CandidateSet(this.problem, this.budget);
    return this.candidates;
  }

  private newSearch(
    problem: Problem,
    counters: Counters,
    trace?: Trace,
    budget: Budget = this.budget,
  ): Search<unknown> {
    const { kappas, engine } = this.task;
    return ENGINES[engine]({
      problem,
      kappa: kappas[kappas.length - 1],
      budget,
      counters,
      bases: this.host.bases,
      // A trial must hold back what it finds anyway, so it may as well hold candidates.
      streams: this.trial === undefined,
      trace,
    });
  }
}

function divide(search: Search<unknown>, { branches, minimal }: Share, ways: number): Share[] {
  return search.divide(branches, ways).map((share) => ({ branches: share, minimal }));
}

function overLimit(): Interrupt {
  return new Interrupt(OVER_LIMIT.status, OVER_LIMIT.reason, OVER_LIMIT.option);
}
