import { isatty } from "node:tty";
import { type Logger, pino } from "pino";
import { withBarHidden } from "./progress.js";
import { warn, writeError } from "./streams.js";

/** Fields that are the same in most records, and that a person at the terminal does not need. */
const HIDDEN_FIELDS = ["level", "pid", "hostname", "name", "run"];

/** Logs to standard error: sentences if that is a terminal, and JSON Lines otherwise. */
export function openLog(service: string, level: string): Logger {
  const write = isatty(2) ? (record: string) => withBarHidden(() => warn(asSentence(record))) : writeError;
  return pino({ name: service, level }, { write });
}

function asSentence(record: string): string {
  const { time, msg, ...fields } = JSON.parse(record);
  const shown = Object.entries(fields).filter(([key]) => !HIDDEN_FIELDS.includes(key));
  const details = shown.map(([key, value]) => `${key}: ${value}`).join(", ");
  return `${new Date(time).toTimeString().slice(0, 8)} ${msg}${details && ` (${details})`}`;
}
