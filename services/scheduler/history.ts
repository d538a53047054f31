/** A schedule's ticks are the dated run folders in its `out`. Each gets a verdict when it ends. */
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { replaceFile } from "../../shared/files/index.js";
import type { Tick } from "../../shared/protocol/index.js";

const TICK_FILE = "tick.json";

const tickSchema = z.object({ verdict: z.enum(["good", "regression", "incomplete", "error"]), summary: z.string() });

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
  try {
    return { folder, ...tickSchema.parse(JSON.parse(readFileSync(join(folder, TICK_FILE), "utf8"))) };
  } catch {
    return { folder, verdict: "unfinished", summary: "" };
  }
}

export function recordTick({ folder, verdict, summary }: Tick): void {
  mkdirSync(folder, { recursive: true });
  replaceFile(join(folder, TICK_FILE), (file) => file.appendText(`${JSON.stringify({ verdict, summary }, null, 2)}\n`));
}

/** The latest good tick before this one. */
export function baselineFor(folder: string, out: string): string | undefined {
  for (const tick of historyIn(out)) if (tick.verdict === "good" && tick.folder < folder) return tick.folder;
  return undefined;
}
