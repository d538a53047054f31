/** A schedule's ticks are the dated run folders in its `out`. Each gets a verdict when it ends. */

import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { replaceFile } from "../../shared/files/index.js";
import type { Tick } from "../../shared/protocol/index.js";
import { idOfRunIn } from "../../shared/runs/index.js";

const TICK_FILE = "tick.json";

const ACCEPTED_FILE = "accepted.json";

const tickSchema = z.object({
  verdict: z.enum(["good", "regression", "incomplete", "error"]),
  summary: z.string(),
  isSound: z.boolean().optional(),
  totals: z.object({ cases: z.int(), answered: z.int(), cpuMs: z.number() }).optional(),
});

/** The names of a tick, and of the newest that there was when it was accepted. */
const acceptedSchema = z.object({ tick: z.string(), newest: z.string() });

/** Names sort by time, and have no colon, which some file systems refuse. */
export function folderAt(out: string, time: number): string {
  return join(out, `${new Date(time).toISOString().slice(0, 19).replaceAll(":", "-")}Z`);
}

/** Newest first. */
export function* historyIn(out: string): Generator<Tick> {
  const names = existsSync(out) ? readdirSync(out).filter((name) => /^\d{4}-\d\d-\d\dT[\d-]{8}Z$/.test(name)) : [];
  for (const name of names.sort().reverse()) yield tickIn(join(out, name));
}

export function tickIn(folder: string): Tick {
  const stored = readIf(tickSchema, join(folder, TICK_FILE)) ?? { verdict: "unfinished", summary: "", isSound: false };
  return { ...stored, folder, isSound: stored.isSound ?? stored.verdict === "good" };
}

export function recordTick({ folder, ...stored }: Tick): void {
  mkdirSync(folder, { recursive: true });
  write(join(folder, TICK_FILE), stored);
}

/** The latest sound tick before this folder, unless an acceptance has come after that. With no folder, for the next tick. */
export function baselineFor(out: string, folder?: string): string | undefined {
  const accepted = readIf(acceptedSchema, join(out, ACCEPTED_FILE));
  const chosen = accepted && idOfRunIn(join(out, accepted.tick)) !== undefined ? accepted : undefined;
  for (const tick of historyIn(out)) {
    if (chosen !== undefined && basename(tick.folder) <= chosen.newest) return join(out, chosen.tick);
    if (tick.isSound && (folder === undefined || tick.folder < folder) && idOfRunIn(tick.folder) !== undefined)
      return tick.folder;
  }
  return undefined;
}

/** Makes the latest finished tick the baseline, or the one with this folder or run id. Null if there is no such tick. */
export function acceptTick(out: string, wanted?: string): Tick | null {
  const ticks = [...historyIn(out)];
  const isWanted = ({ folder }: Tick): boolean =>
    wanted === undefined || basename(wanted) === basename(folder) || wanted === idOfRunIn(folder);
  const tick = ticks.find((own) => own.verdict !== "unfinished" && own.verdict !== "error" && isWanted(own));
  if (tick === undefined) return null;
  write(join(out, ACCEPTED_FILE), { tick: basename(tick.folder), newest: basename(ticks[0].folder) });
  return tick;
}

function readIf<Value>(schema: z.ZodType<Value>, file: string): Value | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(file, "utf8")));
  } catch {
    return undefined;
  }
}

function write(path: string, value: object): void {
  replaceFile(path, (file) => file.appendText(`${JSON.stringify(value, null, 2)}\n`));
}
