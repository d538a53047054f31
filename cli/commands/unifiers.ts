import { conclusion, groupAdjacent, isAnswered, printable } from "../../shared/cases/index.js";
import { RunFolder, type StoredRow } from "../../shared/runs/index.js";
import { bindingsAsText, type EngineName, type UnifierFormat } from "../../shared/solver/index.js";
import { badInput, EXIT, type ExitStatus } from "../exit.js";
import { print, warn } from "../terminal/streams.js";

export interface UnifiersOptions {
  readonly kappa?: number;
  readonly engine?: EngineName;
  readonly format: UnifierFormat;
}

const LINES_PER_WRITE = 512;

export function unifiers(path: string, id: string | undefined, options: UnifiersOptions): ExitStatus {
  const folder = new RunFolder(path);
  let shown = 0;
  let isComplete = folder.manifest.finished;
  // Once the run is finished, all rows of a problem are adjacent.
  for (const rows of groupAdjacent(folder.rows(), (row) => row.id)) {
    const row = id === undefined || rows[0].id === id ? choose(rows, options) : undefined;
    if (row === undefined) continue;
    shown++;
    if (row.stored === undefined)
      warn(`${row.id}: it was run with --count or --decide, which store no set of unifiers`);
    else if (!isAnswered(row)) warn(`${row.id}: ${conclusion(row)}`);
    isComplete &&= isAnswered(row) && (row.stored !== undefined || row.count === "0");
    printCase(folder, row, rows, options.format);
  }
  if (!folder.manifest.finished) warn("the run is not finished");
  else if (shown === 0) {
    const { kappa, engine } = options;
    const wanted = [
      id !== undefined && `with the id "${id}"`,
      kappa !== undefined && `at κ = ${kappa}`,
      engine && `on ${engine}`,
    ];
    throw badInput(`${path} has no case ${wanted.filter(Boolean).join(" ")}`);
  }
  return isComplete ? EXIT.ok : EXIT.incomplete;
}

/** The answered case with the largest κ, on the first engine that has it. If none is answered, the largest κ. */
function choose(rows: readonly StoredRow[], { kappa, engine }: UnifiersOptions): StoredRow | undefined {
  return rows
    .filter((row) => (kappa ?? row.kappa) === row.kappa && (engine ?? row.engine) === row.engine)
    .sort((a, b) => Number(isAnswered(b)) - Number(isAnswered(a)) || b.kappa - a.kappa)
    .at(0);
}

function printCase(folder: RunFolder, row: StoredRow, sweep: readonly StoredRow[], format: UnifierFormat): void {
  const opening = `{"id":${JSON.stringify(row.id)},`;
  const lines = format === "text" ? [printable(`# ${row.id}: ${row.problem}`)] : [];
  for (const line of folder.unifiers(row)) {
    lines.push(format === "text" ? printable(bindingsAsText(JSON.parse(line).unifier)) : opening + line.slice(1));
    if (lines.length === LINES_PER_WRITE) print(lines.splice(0).join("\n"));
  }
  const witness = sweep.find((other) => other.witness && other.witness.height <= row.kappa)?.witness;
  if (format === "text" && witness) lines.push(printable(`# witness: ${bindingsAsText(witness.unifier)}`));
  if (format === "text") lines.push(printable(`# ${conclusion(row)}`));
  if (lines.length > 0) print(lines.join("\n"));
}
