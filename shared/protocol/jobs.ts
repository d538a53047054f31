/** What a producer asks of workers, and what they send back. Each shape is checked when read from Redis. */
import { z } from "zod";
import type { Climb, StageEnd } from "../cases/index.js";
import { areOptions, type CaseOptions, type JobOptions, optionsWhere } from "../options/index.js";
import {
  ENGINE_NAMES,
  type PrintedUnifier,
  STOP_STATUSES,
  UNIFIER_FORMATS,
  type UnifierFormat,
} from "../solver/index.js";
import { machineSchema } from "./machine.js";

/** Raised by any change to these shapes, or to the branches of an engine, that an older version could get wrong. */
export const PROTOCOL_VERSION = 5;

const natural = z.int().nonnegative();

/** The options that a worker needs, and how it is to print unifiers. */
export type Settings = JobOptions & { readonly format: UnifierFormat };

export function settingsOf(options: CaseOptions, format: UnifierFormat): Settings {
  return { ...(optionsWhere(options, ({ scope }) => scope === "job") as JobOptions), format };
}

const settingsSchema = z.custom<Settings>(
  (stored) => areOptions(stored) && "format" in stored && UNIFIER_FORMATS.some((format) => format === stored.format),
);

/** A task is named by the turn of its sweep, so its name outlives a producer. */
const taskIdSchema = z.string().regex(/^\d+$/);

const climbSchema: z.ZodType<Climb> = z.object({
  stride: natural.min(1),
  lastSteps: z.number(),
  spentMs: z.number(),
  listedUpTo: z.int(),
  counts: z.array(z.number()),
  hasWitness: z.boolean(),
  /** A worker that ignores it decides from the start. */
  foothold: z
    .object({
      noneBelow: natural,
      someAt: natural.nullable(),
      level: natural,
      stride: natural.min(1),
      isUntested: z.literal(true).optional(),
    })
    .optional(),
});

const taskSchema = z.object({
  id: taskIdSchema,
  problem: z.string(),
  vars: z.array(z.string()).readonly().optional(),
  sum: z.string().optional(),
  hom: z.string().optional(),
  kappas: z.array(natural).min(1).readonly(),
  engine: z.enum(ENGINE_NAMES),
  climb: climbSchema.optional(),
});
export type NumberedTask = z.infer<typeof taskSchema>;

const common = { settings: settingsSchema };

export const jobSchema = z.discriminatedUnion("kind", [
  /** Entries of adjacent turns, a line each. The worker writes the rows of those that it finishes at once. */
  z.object({
    ...common,
    kind: z.literal("entries"),
    engine: z.enum(ENGINE_NAMES),
    firstTurn: natural,
    firstNumber: natural,
    lines: z.array(z.string()).min(1).readonly(),
  }),
  /** Whole tasks, whose findings go to the producer. */
  z.object({ ...common, kind: z.literal("batch"), tasks: z.array(taskSchema).min(1) }),
  /** One share of a task. */
  z.object({
    ...common,
    kind: z.literal("branch"),
    task: taskSchema,
    share: z.object({ branches: z.array(z.unknown()).readonly(), minimal: z.boolean() }),
  }),
  /** The end of a split task. The ledger releases it when the last share is committed. */
  z.object({ ...common, kind: z.literal("merge"), task: taskSchema }),
]);
export type JobContent = z.infer<typeof jobSchema>;
export type EntriesJob = Extract<JobContent, { kind: "entries" }>;
export type Job = JobContent & { readonly id: string };

/** Values are checked by hand: a record schema would drop a variable named `__proto__`. */
export const unifierSchema = z.object({
  height: natural,
  unifier: z
    .unknown()
    .refine(
      (value) =>
        typeof value === "object" && value !== null && Object.values(value).every((text) => typeof text === "string"),
    )
    .meta({ type: "object", additionalProperties: { type: "string" } }) as z.ZodType<PrintedUnifier["unifier"]>,
});

export const decisionSchema = z.object({
  noneBelow: natural,
  someAt: natural.nullable(),
  witness: unifierSchema.nullable(),
  refutation: z.string().nullable(),
});

export const findingsSchema = z.object({
  cpuMs: z.number(),
  wallMs: z.number(),
  asideMs: z.number(),
  steps: z.number(),
  branches: natural,
  pruned: natural,
  candidates: natural,
  rules: z.record(z.string(), natural),
  heights: z.array(z.tuple([natural, natural]).readonly()).readonly(),
  counts: z.array(z.string().regex(/^\d+$/)).readonly().nullable(),
  decision: decisionSchema.nullable(),
  isCutShort: z.literal(true).optional(),
  stop: z.object({ status: z.enum(STOP_STATUSES), reason: z.string(), option: z.string().optional() }).nullable(),
  timing: z
    .object({ samplesMs: z.array(z.number()).readonly(), referenceMs: z.number(), peakMemoryBytes: z.number() })
    .optional(),
});

const stageEndSchema: z.ZodType<StageEnd> = z.object({ from: natural, to: natural, next: natural.nullable() });

export const deliveryHeaderSchema = z.object({
  /** Null for the work of the producer itself. */
  worker: z.string().nullable(),
  machine: machineSchema,
  /** Each task's unifiers are the next `lines` of the output. `end` comes with the last result of each stage. */
  results: z.array(
    z.object({ task: taskIdSchema, findings: findingsSchema, lines: natural, end: stageEndSchema.nullable() }),
  ),
  /** The rows of some adjacent turns. Their text ends the output, and their unifiers are its first `lines`. */
  rows: z
    .object({
      firstTurn: natural,
      turns: natural,
      bytes: natural,
      lines: natural,
      counts: z.object({
        cases: natural,
        unifiable: natural,
        passed: natural,
        cpuMs: z.number(),
        hasRemarks: z.boolean(),
      }),
    })
    .optional(),
  /** The gzip members that begin the output. Each holds whole lines. */
  chunks: z.array(z.object({ bytes: natural, lines: natural })),
});

/** The part of an outcome that goes to the producer. */
export type Delivery = z.infer<typeof deliveryHeaderSchema> & { readonly output: Uint8Array };

export function hasNews({ results, rows }: Omit<Delivery, "output">): boolean {
  return results.length > 0 || rows !== undefined;
}

/** What the committed shares of a task have used up. */
export interface Progress {
  readonly cpuMs: number;
  readonly steps: number;
  readonly pruned: number;
  /** With those that an earlier stage printed. */
  readonly listed: number;
  readonly stopped: boolean;
}

export const NO_PROGRESS: Progress = { cpuMs: 0, steps: 0, pruned: 0, listed: 0, stopped: false };

export function addProgress(a: Progress, b: Progress): Progress {
  return {
    cpuMs: a.cpuMs + b.cpuMs,
    steps: a.steps + b.steps,
    pruned: a.pruned + b.pruned,
    listed: a.listed + b.listed,
    stopped: a.stopped || b.stopped,
  };
}

/** A job, with all that a solver process needs for it. */
export interface Assignment {
  readonly job: Job;
  readonly progress: Progress;
  /** For a merge: the compressed candidates of each share. */
  readonly candidates: readonly Uint8Array[];
  /** About how large its delivery should be at most, where the ledger is short of room. */
  readonly roomBytes?: number;
  /** Whether other slots lack work, or soon will. Its slice is then short. */
  readonly isScarce?: boolean;
}

/** Takes the pending jobs of a run. A lone slot has nobody to share with. */
export function areJobsScarce(jobs: number, slots: number): boolean {
  return slots > 1 && jobs < 2 * slots;
}
