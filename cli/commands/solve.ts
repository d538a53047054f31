import { text as readAll } from "node:stream/consumers";
import {
  BasisCache,
  DEFAULT_KAPPA,
  DEFAULT_MEMORY_BYTES,
  type EngineName,
  isAnswered,
  LineBuffer,
  type Problem,
  ProblemSyntaxError,
  parseProblem,
  type Row,
  rowOf,
  type Solve,
  type Subject,
  Sweep,
  solveSlice,
  thisWorker,
  type UnifierFormat,
  Watch,
} from "../../shared/solver/index.js";
import { EXIT, type ExitStatus, Refusal } from "../exit.js";
import { print, writeOut } from "../terminal/streams.js";
import { conclusion } from "../terminal/text.js";

export interface SolveOptions {
  readonly kappa?: readonly number[];
  readonly vars?: readonly string[];
  readonly engine?: EngineName;
  readonly count?: boolean;
  readonly limit?: number;
  readonly timeout?: number;
  readonly memory?: number;
  readonly format: UnifierFormat;
}

/** A slow search still shows each unifier soon after it is found. */
const FLUSH_INTERVAL_MS = 100;

export async function solve(argument: string, options: SolveOptions): Promise<ExitStatus> {
  const { kappa: kappas = [DEFAULT_KAPPA], vars, count, format } = options;
  const text = argument === "-" ? (await readAll(process.stdin)).trimEnd() : argument;
  const problem = parse(text, vars);
  const subject = { id: "p1", problem: text, vars, height: problem.height };
  if (format === "text") print(`# ${readingOf(problem)}`);
  let status: ExitStatus = EXIT.ok;
  // Counts all come from one solve, but each listing is followed by its own row.
  for (const group of count ? [kappas] : kappas.map((kappa) => [kappa])) {
    for (const row of solveSweep(subject, group, options)) {
      print(format === "text" ? `# ${conclusion(row)}` : JSON.stringify(row));
      if (!isAnswered(row)) status = EXIT.incomplete;
    }
  }
  return status;
}

function solveSweep(subject: Subject, kappas: readonly number[], options: SolveOptions): Row[] {
  const {
    engine = "algebraic",
    count,
    format,
    limit = Infinity,
    timeout = Infinity,
    memory = DEFAULT_MEMORY_BYTES,
  } = options;
  const lines = new LineBuffer(writeOut);
  const listing = count ? null : { format, lines, room: limit };
  const bases = new BasisCache();
  const sweep = new Sweep<Solve>(kappas, listing?.room ?? Infinity);
  for (let next = sweep.next(); next.length > 0; next = sweep.next()) {
    let flushedAtMs = 0;
    const watch = new Watch({ cpuMs: timeout, memoryBytes: memory }, (wallMs) => {
      if (wallMs - flushedAtMs >= FLUSH_INTERVAL_MS) {
        flushedAtMs = wallMs;
        lines.flush();
      }
      return false;
    });
    const task = { problem: subject.problem, vars: subject.vars, kappas: next, engine };
    const { report } = solveSlice(task, { kind: "whole", ways: 1 }, { watch, bases, listing });
    lines.flush();
    sweep.accept({ report, workers: [thisWorker()] });
  }
  return sweep.answers.map((answer) => rowOf(subject, engine, answer));
}

function parse(text: string, vars: readonly string[] | undefined): Problem {
  try {
    return parseProblem(text, vars);
  } catch (error) {
    if (!(error instanceof ProblemSyntaxError)) throw error;
    const excerpt = error.excerpt().map((line) => `    ${line}`);
    throw new Refusal(EXIT.badInput, `line ${error.line}, column ${error.column}: ${error.message}`, excerpt);
  }
}

function readingOf({ signature }: Problem): string {
  const { variables, constants, functions } = signature.names();
  const parts = [`variables: ${variables.join(", ") || "none"}`, `constants: ${constants.join(", ") || "none"}`];
  return parts.concat(functions.length === 0 ? [] : `free symbols: ${functions.join(", ")}`).join("; ");
}
