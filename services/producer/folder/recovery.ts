/** Finds out what an unfinished folder holds, however its producer ended. */
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { groupAdjacent } from "../../../shared/cases/index.js";
import { InputError, readLines } from "../../../shared/files/index.js";
import { parseJson } from "../../../shared/protocol/index.js";
import { RESULTS_FILE, rowSchema, type StoredRow, UNIFIERS_FILE, withUnifiable } from "../../../shared/runs/index.js";
import { fingerprint, type Suite } from "../../../shared/suites/index.js";
import type { RowsSoFar } from "../exchange/backlog.js";
import type { RowGroup } from "../exchange/store.js";
import type { Checkpoint } from "./checkpoint.js";
import { RowPlaces } from "./row-places.js";

export interface Recovery {
  readonly places: RowPlaces;
  /** By position in the suite. */
  readonly rowsSoFar: ReadonlyMap<number, RowsSoFar>;
  readonly caseCount: number;
  /** How many bytes of each file are intact. The rest is cut off. */
  readonly resultBytes: number;
  readonly unifierBytes: number;
}

interface IntactLine {
  readonly row: StoredRow;
  /** The offset of the next line. */
  readonly end: number;
}

interface ExpectedSweep {
  readonly position: number;
  readonly kappas: readonly number[];
  readonly problem: number;
}

/** `checkpoint` is given if the run will go on with the same ledger. Each group of intact rows goes to `onRows`. */
export function recover(
  path: string,
  suite: Suite,
  checkpoint: Checkpoint | null,
  onRows?: (group: RowGroup) => void,
): Recovery {
  const file = join(path, RESULTS_FILE);
  const places = new RowPlaces();
  const rowsSoFar = new Map<number, RowsSoFar>();
  let [caseCount, resultBytes, unifierBytes] = [0, 0, checkpoint?.unifierBytes ?? 0];
  const sweeps = sizeOf(file) === 0 ? new Map<string, ExpectedSweep>() : expectedSweeps(suite);
  // A timed row is a sweep of its own, and so joins no group.
  const groupOf = ({ row, end }: IntactLine): string => (sweeps.has(keyOf(row)) ? keyOf(row) : `${end}`);
  for (const lines of groupAdjacent(intactLines(file, sizeOf(join(path, UNIFIERS_FILE))), groupOf)) {
    const rows = lines.map(({ row }) => row);
    const expected = sweeps.get(keyOf(rows[0])) ?? sweeps.get(keyOf(rows[0], rows[0].kappa));
    const before = rowsSoFar.get(expected?.position ?? -1)?.rowCount ?? 0;
    if (
      expected === undefined ||
      rows.some((row, i) => row.kappa !== expected.kappas[before + i] || fingerprint(row.problem) !== expected.problem)
    ) {
      throw new InputError([{ file, message: `the rows of "${rows[0].id}" do not fit the suite` }]);
    }
    const isWhole = before + rows.length === expected.kappas.length;
    const { position } = expected;
    const { row: last, end } = lines[lines.length - 1];
    places.add(position, end);
    rowsSoFar.set(position, { rowCount: before + rows.length, unifiable: last.unifiable, isWhole });
    caseCount += rows.length;
    resultBytes = end;
    for (const { stored = [] } of rows)
      for (const [start, bytes] of stored) unifierBytes = Math.max(unifierBytes, start + bytes);
    onRows?.({ rows, position, isLast: isWhole, isNew: false });
  }
  if (checkpoint !== null && resultBytes < checkpoint.resultBytes) throw new CheckpointUnfit();
  return { places, rowsSoFar, caseCount, resultBytes, unifierBytes };
}

/** The rows on disk are not those that the checkpoint was taken after. */
export class CheckpointUnfit extends Error {}

/** Reads up to the first line that is not a whole row with its unifiers on disk. The rest will be solved again. */
function* intactLines(file: string, unifierBytes: number): Generator<IntactLine> {
  const size = sizeOf(file);
  let end = 0;
  for (const text of size === 0 ? [] : readLines(file, "lenient")) {
    end += Buffer.byteLength(text) + 1;
    const row = end > size ? undefined : parseJson(rowSchema, text);
    if (row === undefined || row.stored?.some(([start, bytes]) => start + bytes > unifierBytes)) return;
    yield { row: withUnifiable(row), end };
  }
}

function expectedSweeps({ runOrder }: Suite): Map<string, ExpectedSweep> {
  const sweeps = new Map<string, ExpectedSweep>();
  for (let sweepIndex = 0; sweepIndex < runOrder.size; sweepIndex++) {
    const { entry, engine, options, position } = runOrder.at(sweepIndex);
    const key = keyOf({ id: entry.id, engine }, options.repeat === 0 ? undefined : entry.kappas[0]);
    sweeps.set(key, { position, kappas: entry.kappas, problem: fingerprint(entry.problem) });
  }
  return sweeps;
}

/** A timed case is a sweep of its own, and so its κ is part of its key. */
function keyOf({ id, engine }: Pick<StoredRow, "id" | "engine">, kappa?: number): string {
  return `${engine} ${kappa ?? ""} ${id}`;
}

function sizeOf(file: string): number {
  return existsSync(file) ? statSync(file).size : 0;
}
