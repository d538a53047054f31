import { destination, type Logger, pino } from "pino";

export function openLog(service: string, level: string): Logger {
  return pino({ name: service, level }, destination({ dest: 2, sync: true }));
}
