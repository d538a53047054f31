import { isatty } from "node:tty";
import { type Logger, pino } from "pino";
import { printable } from "../../shared/cases/index.js";
import { withBarHidden } from "./progress.js";
import { warn } from "./streams.js";

/** JSON Lines on standard error; at a terminal, sentences. */
export function openLog(service: string, level: string): Logger {
  const write = isatty(2)
    ? (record: string) => withBarHidden(() => warn(asSentence(record)))
    : (record: string) => warn(record.trimEnd());
  return pino({ name: service, level }, { write });
}

function asSentence(record: string): string {
  const {
    level: _level,
    pid: _pid,
    hostname: _hostname,
    name: _name,
    run: _run,
    time,
    msg,
    ...details
  } = JSON.parse(record);
  const pairs = Object.entries(details).map(([key, value]) => `${key}: ${value}`);
  return printable(
    `${new Date(time).toTimeString().slice(0, 8)} ${msg}${pairs.length > 0 ? ` (${pairs.join(", ")})` : ""}`,
  );
}
