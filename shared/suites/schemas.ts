/** The shapes of entries and job files. */
import { z } from "zod";
import type { Expectation } from "../cases/index.js";
import {
  parseConcurrency,
  parseDuration,
  parseEngines,
  parseKappas,
  parseLimit,
  parseMemory,
  parseNames,
  parsePrefix,
  parseRepeat,
  parseSeed,
  parseSplit,
  parseThreshold,
  redisAddress,
} from "../options/index.js";

const EXPECTATIONS = 'expected a count, "unifiable", "not-unifiable", or a map from κ to those';

const scalar = z.union([z.string(), z.number()], "expected text or a number");
type Scalar = z.infer<typeof scalar>;

const scalars = z.union([scalar, z.array(scalar)], "expected text, a number or a list of them");
const flag = z.union([z.boolean(), z.stringbool()], "expected true or false");

/** Turns the `RangeError` of a parser into an issue. */
function using<Input, Value>(parse: (input: Input) => Value): (input: Input, context: z.RefinementCtx) => Value {
  return (input, context) => {
    try {
      return parse(input);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  };
}

/** A value as it would be typed after its option; a list stands for its items with commas between. */
function typed<Value>(parse: (text: string) => Value): z.ZodOptional<z.ZodType<Value>> {
  return scalars.transform(using((input: z.infer<typeof scalars>) => parse(String(input)))).optional();
}

function parseExpectation(input: Scalar): Expectation {
  if (typeof input === "number" && input > Number.MAX_SAFE_INTEGER) {
    throw new RangeError("a count this large loses digits as a number: put it in quotes");
  }
  const text = String(input)
    .trim()
    .toLowerCase()
    .replace(/^not[ _]/, "not-");
  if (/^\d+$/.test(text)) return BigInt(text).toString();
  if (text === "unifiable" || text === "not-unifiable") return text;
  throw new RangeError(EXPECTATIONS);
}

function parseExpect(input: Scalar | Record<string, Scalar>): Expectation | Record<number, Expectation> {
  if (typeof input !== "object") return parseExpectation(input);
  const byKappa: Record<number, Expectation> = {};
  for (const [kappas, expectation] of Object.entries(input)) {
    for (const kappa of parseKappas(kappas)) {
      if (kappa in byKappa) throw new RangeError(`κ = ${kappa} has two expectations`);
      byKappa[kappa] = parseExpectation(expectation);
    }
  }
  return byKappa;
}

function checkedRedisUrl(url: string): string {
  redisAddress(url);
  return url;
}

export const entrySchema = z.object({
  id: scalar.transform(String).pipe(z.string().trim().min(1, "an id may not be empty")).optional(),
  problem: z.string('expected a problem, such as "h(x) =? y + a"'),
  kappa: typed(parseKappas),
  expect: z
    .union([scalar, z.record(z.string(), scalar)], EXPECTATIONS)
    .transform(using(parseExpect))
    .optional(),
  vars: typed(parseNames),
  meta: z.unknown().optional(),
});

export const defaultsSchema = z.object({
  kappa: typed(parseKappas),
  engine: typed(parseEngines),
  vars: typed(parseNames),
  count: flag.optional(),
  limit: typed(parseLimit),
  timeout: typed(parseDuration),
  memory: typed(parseMemory),
  split: typed(parseSplit),
  slice: typed(parseDuration),
  out: typed(String),
  force: flag.optional(),
  redis: typed(checkedRedisUrl),
  repeat: typed(parseRepeat),
  seed: typed(parseSeed),
  baseline: typed(String),
  threshold: typed(parseThreshold),
  detach: flag.optional(),
  prefix: typed(parsePrefix),
  patience: typed(parseDuration),
  concurrency: typed(parseConcurrency),
});

export const jobFileSchema = defaultsSchema.extend({
  $schema: z.string().optional(),
  name: typed(String),
  defaults: z.unknown().optional(),
  problems: z.array(z.unknown(), "expected a list of entries").optional(),
  include: z
    .union([z.string().transform((file) => [file]), z.array(z.string())], "expected a list of files")
    .optional(),
});
