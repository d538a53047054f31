/** The one entry to the solver: a task and a goal go in, and findings come out. */
import { type Counters, type Frontier, newCounters, type Search } from "./engine.js";
import { countsByHeight, type Findings, type Stop } from "./findings.js";
import type { Host } from "./host.js";
import { Interrupt } from "./limits.js";
import { type Problem, parseProblem } from "./syntax/problem.js";
import { ENGINES, type Goal, type Task } from "./task.js";
import type { Trace } from "./trace/events.js";
import { CandidateSet, type Candidates } from "./unifiers/candidates.js";
import { minimise } from "./unifiers/minimise.js";
import type { Unifier, UnifierSink } from "./unifiers/unifier.js";

/** A part of a task's search that any machine can take up. */
export type Share = Frontier<unknown>;

export type Work =
  /** The whole task, split first if `ways` is above 1. */
  | { readonly kind: "whole"; readonly ways: number }
  /** The same split and no more: the task is left untouched unless it gives two shares or more. */
  | { readonly kind: "split"; readonly ways: number }
  | { readonly kind: "share"; readonly share: Share }
  /** The candidates of all the shares, to be minimised. */
  | { readonly kind: "merge"; readonly candidates: Iterable<Candidates> }
  /** The shares together passed the limit: the count is all that is still wanted. */
  | { readonly kind: "recount" };

export interface Slice {
  readonly findings: Findings;
  /** What is left to explore. */
  readonly shares: readonly Share[];
  /** Found, but not to be judged until every share is explored. */
  readonly candidates: Candidates | null;
}

/** How many shares a paused search is handed back in. */
const FAN_OUT = 4;

/** A count beside a cut-off listing is a courtesy, and gets only this long. */
const RECOUNT_MS = 1000;

const WHOLE: Work = { kind: "whole", ways: 1 };

/** Works on a task until it is done, stopped, or paused by the host. A stop is reported, not thrown. */
export function solve(task: Task, goal: Goal, host: Host, work: Work = WHOLE): Slice {
  return new SliceSolver(task, goal, host).solve(work);
}

class SliceSolver implements UnifierSink {
  private readonly counters = newCounters();
  private readonly heights = new Map<number, number>();
  private counts: string[] | null = null;
  private shares: Share[] = [];
  private candidates: CandidateSet | undefined;
  private output: UnifierSink | undefined;
  private listed = 0;
  private readonly problem: Problem;
  private readonly task: Task;
  private readonly goal: Goal;
  private readonly host: Host;

  constructor(task: Task, goal: Goal, host: Host) {
    this.task = task;
    this.goal = goal;
    this.host = host;
    this.problem = parseProblem(task.problem, task.vars);
  }

  solve(work: Work): Slice {
    let stop: Stop | null = null;
    try {
      this.perform(work);
    } catch (error) {
      if (!(error instanceof Interrupt)) throw error;
      stop = { status: error.status, reason: error.message, option: error.option };
      this.shares = [];
      this.candidates = undefined;
      if (stop.status === "limit" && work.kind !== "share") this.counts ??= this.recount();
    }
    const candidates = this.candidates?.toData() ?? null;
    const { cpuMs, wallMs } = this.host.clock;
    const { branches, pruned, candidates: found, rules } = this.counters;
    const heights = [...this.heights];
    const findings = { cpuMs, wallMs, branches, pruned, candidates: found, rules, heights, counts: this.counts, stop };
    return { findings, shares: this.shares, candidates };
  }

  /** Takes one member of the minimal set. */
  accept(unifier: Unifier): void {
    const { goal } = this;
    if (goal.kind === "list") {
      if (this.listed++ >= goal.limit) throw overLimit();
      this.output ??= goal.output(this.problem, this.host.clock.meter);
      this.output.accept(unifier);
    }
    this.heights.set(unifier.height, (this.heights.get(unifier.height) ?? 0) + 1);
  }

  private perform(work: Work): void {
    switch (work.kind) {
      case "whole":
      case "split":
        this.begin(work.ways, work.kind === "whole");
        break;
      case "share":
        this.explore(this.newSearch(this.problem, this.counters), work.share);
        break;
      case "merge":
        for (const data of work.candidates) this.candidateSet().addData(data);
        this.listMinimalCandidates();
        break;
      case "recount":
        throw overLimit();
    }
  }

  private begin(ways: number, explores: boolean): void {
    const search = this.newSearch(this.problem, this.counters, this.host.trace);
    let frontier = search.start();
    if (this.goal.kind === "count") {
      this.counts = search.count(frontier, this.task.kappas)?.map(String) ?? null;
      if (this.counts !== null) {
        this.counters.branches += frontier.branches.length;
        return;
      }
    }
    if (ways > 1) {
      const shares = divide(search, frontier, ways);
      if (shares.length > 1) {
        this.shares = shares;
        return;
      }
      frontier = shares[0] ?? { branches: [], minimal: true };
    }
    if (!explores) return;
    this.explore(search, frontier);
    if (this.shares.length === 0) this.listMinimalCandidates();
  }

  private explore(search: Search<unknown>, { branches, minimal }: Share): void {
    const left = search.explore(branches, minimal ? this : this.candidateSet());
    this.shares = left.length === 0 ? [] : divide(search, { branches: left, minimal }, FAN_OUT);
  }

  private listMinimalCandidates(): void {
    if (this.candidates === undefined) return;
    const unifiers = minimise(this.problem, this.candidates, this.host.clock.meter);
    this.candidates = undefined;
    this.counts = countsByHeight(
      unifiers.map(({ height }) => [height, 1]),
      this.task.kappas,
    );
    if (this.goal.kind === "list") for (const unifier of unifiers) this.accept(unifier);
  }

  private recount(): string[] | null {
    return this.host.clock.attempt(RECOUNT_MS, () => {
      const search = this.newSearch(parseProblem(this.task.problem, this.task.vars), newCounters());
      return search.count(search.start(), this.task.kappas)?.map(String) ?? null;
    });
  }

  private candidateSet(): CandidateSet {
    this.candidates ??= new CandidateSet(this.problem, this.host.clock.meter);
    return this.candidates;
  }

  private newSearch(problem: Problem, counters: Counters, trace?: Trace): Search<unknown> {
    const { kappas, engine } = this.task;
    const { clock, bases } = this.host;
    return ENGINES[engine]({ problem, kappa: kappas[kappas.length - 1], meter: clock.meter, counters, bases, trace });
  }
}

function divide(search: Search<unknown>, { branches, minimal }: Share, ways: number): Share[] {
  return search.divide(branches, ways).map((share) => ({ branches: share, minimal }));
}

function overLimit(): Interrupt {
  return new Interrupt("limit", "it has more unifiers than may be listed", "limit");
}
