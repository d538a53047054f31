import { CronExpressionParser } from "cron-parser";

const FIELDS = ["second", "minute", "hour", "dayOfMonth", "month", "dayOfWeek"] as const;

const DRAW = /(?<![a-z])H(?![a-z])/i;

/** BullMQ would draw each H anew for every tick. This draws it once, by the schedule's name. */
export function withFixedDraws(cron: string, name: string): string {
  if (!DRAW.test(cron)) return cron;
  const { fields } = CronExpressionParser.parse(cron, { hashSeed: name });
  const given = cron.trim().split(/\s+/);
  const names = FIELDS.slice(-given.length);
  return given.map((field, index) => (DRAW.test(field) ? fields[names[index]].values.join() : field)).join(" ");
}
