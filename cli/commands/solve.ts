import { isAnswered, type Row, rowOf, type Solve, type Subject, Sweep } from "../../shared/cases/index.js";
import { thisWorker, tuneCompiler, Watch } from "../../shared/host/index.js";
import { type CaseOptions, DEFAULT_CASE_OPTIONS, type GivenOptions, overlay } from "../../shared/options/index.js";
import {
  asLines,
  BasisCache,
  COUNT,
  doubtsAbout,
  type Goal,
  LineBuffer,
  type Problem,
  ProblemSyntaxError,
  parseProblem,
  solve,
} from "../../shared/solver/index.js";
import { CommandError, EXIT, type ExitStatus } from "../exit.js";
import { withCheckedRedis } from "../options.js";
import { readProblem } from "../terminal/input.js";
import { PRESENTERS, type SolveFormat } from "../terminal/presenters.js";
import { stopSignal } from "../terminal/signals.js";
import { warn } from "../terminal/streams.js";

export interface SolveOptions extends GivenOptions {
  readonly format: SolveFormat;
  readonly trace?: boolean;
  readonly traceLimit?: number;
}

type Settled = CaseOptions & SolveOptions;

/** Jobs travel as JSON, which has no infinity. */
const UNLIMITED = Number.MAX_SAFE_INTEGER;

const SOLVE_DEFAULTS: CaseOptions = { ...DEFAULT_CASE_OPTIONS, limit: UNLIMITED, timeout: UNLIMITED };

/** A slow search still shows each unifier soon after it is found. */
const FLUSH_INTERVAL_MS = 100;

const DEFAULT_TRACE_LIMIT = 1000;

export async function solveProblem(argument: string, given: SolveOptions): Promise<ExitStatus> {
  if ((given.engine?.length ?? 1) > 1)
    throw new CommandError(EXIT.badInput, "solve takes one engine; run compares them");
  const options = overlay<Settled>({ ...SOLVE_DEFAULTS, format: given.format }, withTrace(given));
  const { kappa: kappas, vars, count, format } = options;
  const text = argument === "-" ? await readProblem() : argument;
  const problem = parse(text, vars);
  for (const doubt of doubtsAbout(problem, vars)) warn(`warning: ${doubt}`);
  const { redis, concurrency = 1, split, repeat, trace } = options;
  const isSpread = !trace && (Boolean(redis) || concurrency > 1 || split > 1 || repeat > 0);
  const solveSweep = isSpread ? solveSpread : solveHere;
  const subject = { id: "p1", problem: text, vars, height: problem.height };
  tuneCompiler();
  const presenter = PRESENTERS[format];
  presenter.begin(problem);
  let status: ExitStatus = EXIT.ok;
  // Counts all come from one solve, but each listing, trace or timing is followed by its own row.
  for (const group of count && !trace && repeat === 0 ? [kappas] : kappas.map((kappa) => [kappa])) {
    for (const row of await solveSweep(subject, { ...options, kappa: group })) {
      presenter.row(row);
      if (!isAnswered(row)) status = EXIT.incomplete;
    }
  }
  presenter.end();
  return status;
}

/** --trace-limit implies --trace, which implies the rules engine. */
function withTrace(options: SolveOptions): SolveOptions {
  if (!options.trace && options.traceLimit === undefined) return options;
  if (options.engine?.includes("algebraic"))
    throw new CommandError(EXIT.badInput, "only the rules engine has a derivation to trace");
  if (options.repeat !== undefined)
    throw new CommandError(EXIT.badInput, "a trace cannot be timed: leave out --repeat");
  return { ...options, trace: true, engine: ["rules"] };
}

/** Only this loads the producer. */
async function solveSpread(subject: Subject, options: Settled): Promise<Row[]> {
  const [{ solveAcross }, { openLog }] = await Promise.all([
    import("../../services/producer/index.js"),
    import("../terminal/log.js"),
  ]);
  const signal = stopSignal();
  const oversight = { signal, log: openLog("producer", "warn") };
  const rows = await solveAcross(subject, withCheckedRedis(options), PRESENTERS[options.format], oversight);
  if (signal.aborted) throw new CommandError(EXIT.incomplete, "interrupted");
  return rows;
}

function solveHere(subject: Subject, options: Settled): Row[] {
  const { kappa: kappas, count, format, limit, timeout, memory } = options;
  const [engine] = options.engine;
  const presenter = PRESENTERS[format];
  const trace = options.trace
    ? { maxSteps: options.traceLimit ?? DEFAULT_TRACE_LIMIT, emit: presenter.event }
    : undefined;
  const lines = new LineBuffer(presenter.unifiers);
  const goal: Goal = count ? COUNT : { kind: "list", limit, output: asLines(presenter.format, lines) };
  const bases = new BasisCache();
  const sweep = new Sweep<Solve>(kappas, count ? Infinity : limit);
  for (let next = sweep.next(); next.length > 0; next = sweep.next()) {
    let flushedAtMs = 0;
    const allowance = { cpuMs: timeout, memoryBytes: memory };
    const clock = new Watch(allowance, (wallMs) => {
      if (wallMs - flushedAtMs >= FLUSH_INTERVAL_MS) {
        flushedAtMs = wallMs;
        lines.flush();
      }
      return false;
    });
    const task = { problem: subject.problem, vars: subject.vars, kappas: next, engine };
    const { findings } = solve(task, goal, { clock, bases, trace });
    lines.flush();
    sweep.accept({ findings, workers: [thisWorker()] });
  }
  return sweep.answers.map((answer) => rowOf(subject, engine, answer));
}

function parse(text: string, vars: readonly string[] | undefined): Problem {
  try {
    return parseProblem(text, vars);
  } catch (error) {
    if (!(error instanceof ProblemSyntaxError)) throw error;
    const excerpt = error.excerpt().map((line) => `    ${line}`);
    throw new CommandError(EXIT.badInput, `line ${error.line}, column ${error.column}: ${error.message}`, excerpt);
  }
}
