/** The JSON Schemas in `schemas/`, generated from the Zod schemas that read those files. */
import { z } from "zod";
import { manifestSchema, rowSchema } from "../shared/runs/index.js";
import { defaultsSchema, entrySchema, jobFileSchema } from "../shared/suites/index.js";

/** By file name. The readers check keys and nested parts in steps of their own, so this joins their schemas into one. */
export function jsonSchemas(): Record<string, unknown> {
  const entry = z.union([entrySchema.shape.problem, entrySchema.strict()]);
  const problems = z.array(entry);
  const { shape } = jobFileSchema;
  const jobFile = jobFileSchema.extend({
    defaults: defaultsSchema.strict().optional().meta({ description: shape.defaults.description }),
    problems: problems.optional().meta({ description: shape.problems.description }),
  });
  const published = (title: string, schema: z.ZodType): object => ({
    title,
    ...z.toJSONSchema(schema, { io: "input", target: "draft-07" }),
  });
  return {
    "job-file.json": published("achunify job file", z.union([jobFile.strict(), problems])),
    "entry.json": published("achunify suite entry", entry),
    "row.json": published("achunify result row", rowSchema),
    "run.json": published("achunify run manifest", manifestSchema),
  };
}
