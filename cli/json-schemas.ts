/** The JSON Schemas in `schemas/`, made from those that the readers use. */
import { z } from "zod";
import { manifestSchema, rowSchema } from "../shared/runs/index.js";
import { defaultsSchema, entrySchema, jobFileSchema } from "../shared/suites/index.js";

const WHOLE = String.raw`\d+`;
const BOUNDS = String.raw`[\d\s.,:]+`;
const TIME = String.raw`[\d.]+ *(ms|s|m|min|h|d)?`;
const FLAG = "true|false";

/** For an editor: what each key means and, where its reader takes only certain texts, their plain form. */
const KEYS: Readonly<Record<string, readonly [description: string, pattern?: string]>> = {
  id: ["Unique in the run"],
  problem: ["Equations, such as h(x) =? y + a"],
  expect: ["A count, unifiable, not-unifiable, or a map from κ to those", `${WHOLE}|(not-)?unifiable`],
  meta: ["Anything; it is copied to the rows"],
  name: ["Of the run"],
  defaults: ["Options; they may also stand at the top"],
  problems: ["Entries, or bare problems"],
  include: ["Other suites, relative to this file"],
  kappa: ["The bounds: 10, 0..20, 0..100:5, 1,2,4, or a list of those", BOUNDS],
  engine: ["algebraic, rules, or both", "((algebraic|rules)[, ]*)+"],
  vars: ["The variables, if their spelling is not to decide"],
  count: ["Count the unifiers, and list none", FLAG],
  limit: ["The most unifiers listed for a case", WHOLE],
  timeout: ["CPU time for a case, such as 30s", TIME],
  memory: ["For each solver process, such as 2GB", String.raw`[\d.]+ *[KMGT]i?B?`],
  split: ["Split each case into at least this many branch jobs", WHOLE],
  slice: ["How long a job searches before it splits again", TIME],
  out: ["The run folder, relative to this file"],
  force: ["Replace the run that the folder holds", FLAG],
  redis: ["Hand the work to the workers on this Redis", "rediss?://.*"],
  repeat: ["Time each case on its own, this many times", WHOLE],
  seed: ["Of the order of timed cases", WHOLE],
  baseline: ["A run folder to compare with, relative to this file"],
  threshold: ["The least slow-down that is a regression", String.raw`[\d.]+`],
  detach: ["Only submit the run", FLAG],
  prefix: ["Of every key in Redis"],
  patience: ["How long to wait for a Redis that has gone", TIME],
  concurrency: ["Solver processes on this machine", WHOLE],
};

type Json = Record<string, unknown>;

/** A copy in which each object has passed through `change`, inner ones first. */
function mapObjects(value: unknown, change: (object: Json) => Json): unknown {
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, change));
  if (typeof value !== "object" || value === null) return value;
  return change(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapObjects(item, change)])));
}

function explained(schema: Json): Json {
  if (schema.properties === undefined) return schema;
  const properties = Object.entries(schema.properties as Json).map(([key, property]) => {
    const [description, pattern] = KEYS[key] ?? [];
    // Texts and numbers stand in a union of types; the keys of a map do not.
    const narrowed = (leaf: Json): Json =>
      pattern !== undefined && Array.isArray(leaf.type)
        ? { ...leaf, pattern: `^(${pattern})$`, ...(leaf.type.includes("number") && { minimum: 0 }) }
        : leaf;
    return [key, { description, ...(mapObjects(property, narrowed) as Json) }];
  });
  return { ...schema, properties: Object.fromEntries(properties) };
}

/** By file name. The readers check keys and nested parts in steps of their own, so those are joined up here. */
export function jsonSchemas(): Record<string, unknown> {
  const entry = z.union([entrySchema.shape.problem, entrySchema.strict()]);
  const problems = z.array(entry);
  const job = jobFileSchema.extend({ defaults: defaultsSchema.strict().optional(), problems: problems.optional() });
  const published = (title: string, schema: z.ZodType): Json => ({
    title,
    ...z.toJSONSchema(schema, { io: "input", target: "draft-07" }),
  });
  return {
    "job-file.json": mapObjects(published("achunify job file", z.union([job.strict(), problems])), explained),
    "entry.json": mapObjects(published("achunify suite entry", entry), explained),
    "row.json": published("achunify result row", rowSchema),
    "run.json": published("achunify run manifest", manifestSchema),
  };
}
