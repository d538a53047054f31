import { closeSync, existsSync, lstatSync, mkdirSync, openSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { replaceFile } from "../../shared/files/index.js";
import { type ReportFormat, renderReport } from "../../shared/reports/index.js";
import { RUN_FILES, RunFolder } from "../../shared/runs/index.js";
import { CommandError, EXIT, type ExitStatus } from "../exit.js";
import { warn, writeAll } from "../terminal/streams.js";

export interface ReportOptions {
  readonly format?: ReportFormat;
  readonly out?: string;
  readonly baseline?: string;
}

const FORMATS_BY_EXTENSION = new Map<string, ReportFormat>([
  [".html", "html"],
  [".md", "markdown"],
  [".csv", "csv"],
  [".tex", "latex"],
  [".xml", "junit"],
]);

export async function report(path: string, { format, out, baseline }: ReportOptions): Promise<ExitStatus> {
  const folder = new RunFolder(path);
  const chosen = format ?? (out === undefined ? "markdown" : FORMATS_BY_EXTENSION.get(extname(out).toLowerCase()));
  if (out !== undefined) checkTarget(out);
  if (chosen === undefined)
    throw new CommandError(EXIT.badInput, `the name ${out} does not say which format: add --format`);
  const recorded = folder.manifest.options.baseline;
  const against = baseline ?? (typeof recorded === "string" && existsSync(recorded) ? recorded : undefined);
  const pieces = await renderReport(chosen, folder, against === undefined ? undefined : new RunFolder(against));
  if (out === undefined) writeAll(pieces);
  else writeTo(out, pieces);
  if (folder.manifest.finished) return EXIT.ok;
  warn("warning: the run is not finished");
  return EXIT.incomplete;
}

function checkTarget(out: string): void {
  const target = statSync(out, { throwIfNoEntry: false });
  if (target?.isDirectory()) throw new CommandError(EXIT.badInput, `${out} is a folder; --out names a file`);
  if (target?.isFile() && RUN_FILES.includes(basename(realpathSync(out)))) {
    throw new CommandError(EXIT.badInput, `${out} is a file of a run, and is not overwritten`);
  }
}

/** A plain file is replaced whole or not at all. A link, pipe or device must be written to, and never replaced. */
function writeTo(out: string, pieces: Iterable<string>): void {
  if (lstatSync(out, { throwIfNoEntry: false })?.isFile() ?? true) {
    mkdirSync(dirname(out), { recursive: true });
    replaceFile(out, (file) => {
      for (const piece of pieces) file.appendText(piece);
    });
    return;
  }
  const descriptor = openSync(out, "w");
  for (const piece of pieces) writeFileSync(descriptor, piece);
  closeSync(descriptor);
}
