import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { type ReportFormat, RUN_FILES, RunFolder, renderReport, replaceFile } from "../../services/producer/index.js";
import { EXIT, type ExitStatus, Refusal } from "../exit.js";
import { warn, writeAll } from "../terminal/streams.js";

export interface ReportOptions {
  readonly format?: ReportFormat;
  readonly out?: string;
  readonly baseline?: string;
}

const FORMATS_BY_EXTENSION = new Map<string, ReportFormat>([
  [".html", "html"],
  [".csv", "csv"],
  [".tex", "latex"],
  [".xml", "junit"],
]);

export async function report(path: string, { format, out, baseline }: ReportOptions): Promise<ExitStatus> {
  const folder = new RunFolder(path);
  if (out !== undefined && existsSync(out) && RUN_FILES.includes(basename(realpathSync(out)))) {
    throw new Refusal(EXIT.badInput, `${out} is a file of a run, and is not overwritten`);
  }
  const recorded = folder.manifest.options.baseline;
  const against = baseline ?? (typeof recorded === "string" && existsSync(recorded) ? recorded : undefined);
  const chosen = format ?? FORMATS_BY_EXTENSION.get(extname(out ?? "").toLowerCase()) ?? "markdown";
  const pieces = await renderReport(chosen, folder, against === undefined ? undefined : new RunFolder(against));
  if (out === undefined) writeAll(pieces);
  else {
    mkdirSync(dirname(out), { recursive: true });
    replaceFile(out, (file) => {
      for (const piece of pieces) file.append(Buffer.from(piece));
    });
  }
  if (folder.manifest.finished) return EXIT.ok;
  warn("warning: the run is not finished");
  return EXIT.incomplete;
}
