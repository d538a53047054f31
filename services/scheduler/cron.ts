import { CronExpressionParser } from "cron-parser";

const FIELDS = ["second", "minute", "hour", "dayOfMonth", "month", "dayOfWeek"] as const;

const HASHED = /(?<![a-z])H(?![a-z])/i;

/** Replaces each `H` by a value hashed from the schedule's name. BullMQ would choose a new value for every run. */
export function resolveHashedFields(cron: string, name: string): string {
  if (!HASHED.test(cron)) return cron;
  const { fields } = CronExpressionParser.parse(cron, { hashSeed: name });
  const given = cron.trim().split(/\s+/);
  const names = FIELDS.slice(-given.length);
  return given.map((field, index) => (HASHED.test(field) ? fields[names[index]].values.join() : field)).join(" ");
}
