import {
  type EngineName,
  type Findings,
  type PrintedUnifier,
  STOP_STATUSES,
  type Symbols,
  type Task,
} from "../solver/index.js";
import { spread } from "./statistics.js";
import type { Answer } from "./sweep.js";

export const STATUSES = ["unifiable", "not-unifiable", ...STOP_STATUSES] as const;
export type Status = (typeof STATUSES)[number];

/** A count in decimal, "unifiable" or "not-unifiable". */
export type Expectation = string;

/** A problem, with all that a user says about it. */
export interface Subject extends Partial<Symbols> {
  readonly id: string;
  readonly problem: string;
  readonly vars?: readonly string[];
  /** The height of the problem itself. */
  readonly height: number;
  /** One expectation for every κ, or one for each of some. */
  readonly expect?: Expectation | Readonly<Record<number, Expectation>>;
  readonly meta?: unknown;
  /** Its place in a family. */
  readonly params?: Readonly<Record<string, number>>;
  /** The ascending κ that its suite gives it, where others are run instead. */
  readonly writtenFor?: readonly number[];
}

/** The result of one case. docs/results.md gives the meaning of each field. */
export interface Row extends Partial<Symbols> {
  readonly id: string;
  readonly problem: string;
  readonly vars?: readonly string[];
  readonly kappa: number;
  readonly engine: string;
  readonly status: Status;
  readonly reason?: string;
  readonly count: string | null;
  readonly unifiable: boolean | null;
  readonly leastKappa?: number;
  readonly witness?: PrintedUnifier;
  readonly refutation?: string;
  readonly saturated: boolean;
  readonly problemHeight?: number;
  readonly expect?: Expectation;
  readonly verdict: "pass" | "fail" | null;
  readonly cpuMs: number | null;
  readonly wallMs: number | null;
  readonly samplesMs?: readonly number[];
  readonly spreadMs?: number;
  readonly referenceMs?: number;
  readonly peakMemoryBytes?: number;
  readonly derivedFrom?: number;
  readonly branches: number;
  readonly pruned: number;
  readonly candidates?: number;
  readonly rules?: Readonly<Record<string, number>>;
  readonly workers: readonly string[];
  readonly meta?: unknown;
  readonly params?: Readonly<Record<string, number>>;
  readonly addedKappa?: true;
}

export interface Solve {
  readonly findings: Findings;
  readonly workers: readonly string[];
}

export function taskFor({ problem, vars, sum, hom }: Subject, kappas: readonly number[], engine: EngineName): Task {
  return { problem, vars, sum, hom, kappas, engine };
}

export function isAnswered({ status }: Pick<Row, "status">): boolean {
  return status === "unifiable" || status === "not-unifiable";
}

export function rowOf(subject: Subject, engine: EngineName, answer: Answer, { findings, workers }: Solve): Row {
  const { kappa, count, unifiable, stop, saturated, solvedAt } = answer;
  const status = stop?.status ?? (unifiable ? "unifiable" : "not-unifiable");
  const expect = expectationAt(subject, kappa);
  const measured = solvedAt === kappa;
  // Where the time of an engine is the point, the question is no part of it.
  const asideMs = engine === "rules" || findings.timing !== undefined ? 0 : findings.asideMs;
  return {
    id: subject.id,
    problem: subject.problem,
    vars: subject.vars,
    sum: subject.sum,
    hom: subject.hom,
    kappa,
    engine,
    status,
    reason: stop?.option === undefined ? stop?.reason : `${stop.reason} (--${stop.option})`,
    count,
    unifiable,
    leastKappa: answer.leastKappa ?? undefined,
    witness: answer.witness ?? undefined,
    refutation: answer.refutation ?? undefined,
    saturated,
    problemHeight: kappa < subject.height ? subject.height : undefined,
    expect,
    verdict: expect === undefined ? null : verdictOn(expect, answer),
    cpuMs: measured ? rounded(findings.cpuMs + asideMs) : null,
    wallMs: measured ? rounded(findings.wallMs + asideMs) : null,
    samplesMs: findings.timing?.samplesMs.map(rounded),
    spreadMs: findings.timing && rounded(spread(findings.timing.samplesMs)),
    referenceMs: findings.timing && rounded(findings.timing.referenceMs),
    peakMemoryBytes: findings.timing?.peakMemoryBytes,
    derivedFrom: measured ? undefined : solvedAt,
    branches: findings.branches,
    pruned: findings.pruned,
    candidates: engine === "rules" ? findings.candidates : undefined,
    rules: engine === "rules" ? Object.fromEntries(Object.entries(findings.rules).sort()) : undefined,
    workers,
    meta: subject.meta,
    params: subject.params,
    addedKappa: subject.writtenFor?.includes(kappa) === false || undefined,
  };
}

/** A count holds only at a κ that it was written for. A yes also holds above one, and a no below. */
export function expectationAt(
  { expect, writtenFor }: Pick<Subject, "expect" | "writtenFor">,
  kappa: number,
): Expectation | undefined {
  if (typeof expect === "object") return expect[kappa];
  if (expect === undefined || writtenFor === undefined) return expect;
  if (expect === "unifiable") return kappa >= writtenFor[0] ? expect : undefined;
  const isNo = expect === "0" || expect === "not-unifiable";
  return (isNo ? kappa <= writtenFor[writtenFor.length - 1] : writtenFor.includes(kappa)) ? expect : undefined;
}

/** Null if the answer can neither bear the expectation out nor contradict it. */
function verdictOn(expect: Expectation, { unifiable, count, stop }: Answer): Row["verdict"] {
  if (unifiable === null) return null;
  if (unifiable === (expect === "not-unifiable" || expect === "0")) return "fail";
  if (expect === "unifiable" || expect === "not-unifiable") return "pass";
  return stop !== null || count === null ? null : expect === count ? "pass" : "fail";
}

function rounded(ms: number): number {
  return Math.round(ms * 10_000) / 10_000;
}
