import { isAnswered, type Row, rowOf, type Solve, type Subject, Sweep } from "../../shared/cases/index.js";
import { thisWorker, tuneCompiler, Watch } from "../../shared/host/index.js";
import { DEFAULT_KAPPA, DEFAULT_MEMORY_BYTES } from "../../shared/options/index.js";
import {
  BasisCache,
  doubtsAbout,
  type EngineName,
  LineBuffer,
  type Problem,
  ProblemSyntaxError,
  parseProblem,
  solveSlice,
} from "../../shared/solver/index.js";
import { CommandError, EXIT, type ExitStatus } from "../exit.js";
import { readProblem } from "../terminal/input.js";
import { PRESENTERS, type SolveFormat } from "../terminal/presenters.js";
import { warn } from "../terminal/streams.js";

export interface SolveOptions {
  readonly kappa?: readonly number[];
  readonly vars?: readonly string[];
  readonly engine?: EngineName;
  readonly count?: boolean;
  readonly limit?: number;
  readonly timeout?: number;
  readonly memory?: number;
  readonly format: SolveFormat;
  readonly redis?: string;
  readonly prefix?: string;
  readonly concurrency?: number;
  readonly split?: number;
  readonly repeat?: number;
  readonly trace?: boolean;
  readonly traceLimit?: number;
}

/** A slow search still shows each unifier soon after it is found. */
const FLUSH_INTERVAL_MS = 100;

const DEFAULT_TRACE_LIMIT = 1000;

export async function solve(argument: string, given: SolveOptions): Promise<ExitStatus> {
  const options = withTrace(given);
  const { kappa: kappas = [DEFAULT_KAPPA], vars, count, format } = options;
  const text = argument === "-" ? await readProblem() : argument;
  const problem = parse(text, vars);
  for (const doubt of doubtsAbout(problem, vars)) warn(`warning: ${doubt}`);
  const { redis, concurrency = 1, split = 1, trace } = options;
  const isSpread = !trace && (Boolean(redis) || concurrency > 1 || split > 1 || options.repeat !== undefined);
  const solveSweep = isSpread ? (await import("./solve-spread.js")).solveSpread : solveHere;
  const subject = { id: "p1", problem: text, vars, height: problem.height };
  tuneCompiler();
  const presenter = PRESENTERS[format];
  presenter.begin(problem);
  let status: ExitStatus = EXIT.ok;
  // Counts all come from one solve, but each listing, trace or timing is followed by its own row.
  for (const group of count && !trace && !options.repeat ? [kappas] : kappas.map((kappa) => [kappa])) {
    for (const row of await solveSweep(subject, group, options)) {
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
  if (options.engine === "algebraic")
    throw new CommandError(EXIT.badInput, "only the rules engine has a derivation to trace");
  if (options.repeat !== undefined)
    throw new CommandError(EXIT.badInput, "a trace cannot be timed: leave out --repeat");
  return { ...options, trace: true, engine: "rules" };
}

function solveHere(subject: Subject, kappas: readonly number[], options: SolveOptions): Row[] {
  const {
    engine = "algebraic",
    count,
    format,
    limit = Infinity,
    timeout = Infinity,
    memory = DEFAULT_MEMORY_BYTES,
  } = options;
  const presenter = PRESENTERS[format];
  const trace = options.trace
    ? { maxSteps: options.traceLimit ?? DEFAULT_TRACE_LIMIT, emit: presenter.event }
    : undefined;
  const lines = new LineBuffer(presenter.unifiers);
  const listing = count ? null : { format: presenter.format, lines, room: limit };
  const bases = new BasisCache();
  const sweep = new Sweep<Solve>(kappas, listing?.room ?? Infinity);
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
    const { findings } = solveSlice(task, { kind: "whole", ways: 1 }, { clock, bases, listing, trace });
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
