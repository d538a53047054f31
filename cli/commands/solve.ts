import { existsSync } from "node:fs";
import {
  carriedOver,
  endStage,
  goalOf,
  resultOf,
  rowOf,
  type StageEnding,
  type Subject,
  Sweep,
  type SweepTask,
  stageOf,
  taskFor,
} from "../../shared/cases/index.js";
import { askZ3, mostSolverBytes, thisWorker, tuneCompiler, Watch } from "../../shared/host/index.js";
import {
  type CaseOptions,
  DEFAULT_CASE_OPTIONS,
  type GivenOptions,
  NO_LIMIT,
  overlayCases,
} from "../../shared/options/index.js";
import {
  addFindings,
  asLines,
  BasisCache,
  type Decision,
  doubtAboutCommand,
  doubtsAbout,
  LineBuffer,
  NO_FINDINGS,
  type Problem,
  ProblemSyntaxError,
  parseProblem,
  solve,
  type TraceEvent,
} from "../../shared/solver/index.js";
import { CommandError, EXIT, type ExitStatus } from "../exit.js";
import { withCheckedRedis } from "../options.js";
import { PRESENTERS, type SolveFormat } from "../terminal/presenters.js";
import { givenProblem } from "../terminal/problem-source.js";
import { stopSignal } from "../terminal/signals.js";
import { SolveScreen } from "../terminal/solve-screen.js";
import { warn } from "../terminal/streams.js";

export interface SolveOptions extends GivenOptions {
  readonly format: SolveFormat;
  readonly file?: string;
  readonly trace?: boolean;
  readonly traceLimit?: number;
}

type Settled = CaseOptions & SolveOptions;

const SOLVE_DEFAULTS: CaseOptions = { ...DEFAULT_CASE_OPTIONS, limit: NO_LIMIT, timeout: NO_LIMIT };

/** A slow search still shows each unifier soon after it is found. */
const FLUSH_INTERVAL_MS = 100;

const DEFAULT_TRACE_LIMIT = 1000;

export async function solveProblem(argument: string | undefined, given: SolveOptions): Promise<ExitStatus> {
  if ((given.engine?.length ?? 1) > 1)
    throw new CommandError(EXIT.badInput, "solve takes one engine; run compares them");
  const { text, kappa, limit, ...declared } = await givenProblem(argument, given.file, given);
  // The command line beats the bounds of a command, but not the declarations of its module.
  const options = overlayCases<Settled>(
    { ...SOLVE_DEFAULTS, format: given.format },
    { kappa, limit },
    withTrace(given),
    declared,
  );
  const { kappa: kappas, vars, count, decide, format } = options;
  const problem = parse(text, options);
  const { sum, hom } = problem.bank.symbols;
  for (const doubt of [doubtsAbout(problem, vars, undefined, hom), doubtAboutCommand(text) ?? []].flat())
    warn(`warning: ${doubt}`);
  const { redis, concurrency = 1, split, repeat, trace } = options;
  const isSpread = !trace && (Boolean(redis) || concurrency > 1 || split > 1 || repeat > 0);
  const solveSweep = isSpread ? solveSpread : solveHere;
  const subject = {
    id: "p1",
    problem: text,
    vars,
    sum: sum === "+" ? undefined : sum,
    hom: hom === "h" ? undefined : hom,
    height: problem.height,
  };
  tuneCompiler();
  const presenter = PRESENTERS[format];
  const screen = new SolveScreen(presenter, options);
  presenter.begin(problem);
  // Counts and decisions come from one sweep, but each listing, trace or timing is followed by its own row.
  for (const group of (count || decide) && !trace && repeat === 0 ? [kappas] : kappas.map((kappa) => [kappa])) {
    screen.begin(group);
    await solveSweep(subject, { ...options, kappa: group }, screen);
  }
  presenter.end();
  return screen.hasGaps ? EXIT.incomplete : EXIT.ok;
}

/** --trace-limit implies --trace, which implies the rules engine. */
function withTrace(options: SolveOptions): SolveOptions {
  if (!options.trace && options.traceLimit === undefined) return options;
  if (options.engine?.includes("algebraic"))
    throw new CommandError(EXIT.badInput, "only the rules engine has a derivation to trace");
  if (options.decide) throw new CommandError(EXIT.badInput, "a trace shows the whole derivation: leave out --decide");
  if (options.repeat !== undefined)
    throw new CommandError(EXIT.badInput, "a trace cannot be timed: leave out --repeat");
  return { ...options, trace: true, engine: ["rules"] };
}

/** Only this loads the producer. */
async function solveSpread(subject: Subject, options: Settled, screen: SolveScreen): Promise<void> {
  const [{ solveAcross }, { openLog }] = await Promise.all([
    import("../../services/producer/index.js"),
    import("../terminal/log.js"),
  ]);
  const signal = stopSignal();
  const oversight = { signal, log: openLog("producer", "warn") };
  await solveAcross(subject, withCheckedRedis(options), screen, oversight);
  if (signal.aborted) throw new CommandError(EXIT.incomplete, "interrupted");
}

function solveHere(subject: Subject, options: Settled, screen: SolveScreen): void {
  const { kappa: kappas, memory, traceLimit = DEFAULT_TRACE_LIMIT } = options;
  const [engine] = options.engine;
  const lines = new LineBuffer((chunk) => screen.unifiers(chunk));
  let flushedAt = performance.now();
  const look = (): boolean => {
    if (performance.now() - flushedAt < FLUSH_INTERVAL_MS) return false;
    flushedAt = performance.now();
    lines.flush();
    screen.onWait();
    return false;
  };
  const host = {
    bases: new BasisCache(),
    arithmetic: askZ3,
    trace: options.trace ? { maxSteps: traceLimit, emit: (event: TraceEvent) => screen.event(event) } : undefined,
    onDecision: (decision: Decision) => screen.onDecision(decision),
    onCounts: (counts: readonly string[]) => screen.onLargeSet(counts[counts.length - 1]),
  };
  const sweep = new Sweep(kappas, engine, options);
  let earlier = NO_FINDINGS;
  for (let open: SweepTask | null = taskFor(subject, kappas, engine); open !== null; ) {
    const { task, cpuMs, trialSteps, question } = stageOf(open, options);
    screen.begin(task.kappas);
    const clock = new Watch({ cpuMs, memoryBytes: Math.min(memory, mostSolverBytes()) }, look);
    const goal = goalOf(open, options, asLines(screen.format, lines));
    const { findings } = solve(task, goal, { ...host, clock, question }, { kind: "whole", ways: 1, trialSteps });
    lines.flush();
    const { end, rest }: StageEnding<SweepTask> = endStage(open, options, resultOf(findings, lines.lineCount));
    const solved = {
      findings: earlier === NO_FINDINGS ? findings : addFindings(earlier, findings),
      workers: [thisWorker()],
    };
    screen.rows(sweep.accept(findings, end).map((answer) => rowOf(subject, engine, answer, solved)));
    earlier = carriedOver(solved.findings, options);
    open = rest;
  }
}

function parse(text: string, options: Settled): Problem {
  try {
    return parseProblem(text, options.vars, options);
  } catch (error) {
    if (!(error instanceof ProblemSyntaxError)) throw error;
    const isPath = !/[=≟]/.test(text) && (/^[^\s()+]+\.[a-z]{2,5}$/i.test(text) || existsSync(text));
    const hinted = isPath
      ? new ProblemSyntaxError(
          "",
          text,
          error.offset,
          "to read a problem from a file, use --file; for a suite, use run",
        )
      : error;
    const excerpt = hinted.excerpt().map((line) => `    ${line}`);
    throw new CommandError(EXIT.badInput, `line ${error.line}, column ${error.column}: ${error.message}`, excerpt);
  }
}
