/** Finds out what an unfinished folder holds, however its producer ended. */
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../input-error.js";
import { readLines } from "../lines.js";
import { fingerprint } from "../suites/id-set.js";
import type { Suite } from "../suites/suite.js";
import type { Checkpoint } from "./checkpoint.js";
import { RESULTS_FILE, rowSchema, type StoredRow, UNIFIERS_FILE } from "./format.js";
import { Layout } from "./layout.js";

export interface Recovery {
  readonly layout: Layout;
  /** By position. */
  readonly rowCounts: ReadonlyMap<number, number>;
  readonly caseCount: number;
  /** How much of each file is good. The rest is cut off. */
  readonly resultBytes: number;
  readonly unifierBytes: number;
}

/** Adjacent rows of one sweep. */
interface Group {
  readonly rows: StoredRow[];
  readonly offset: number;
  end: number;
}

interface Slot {
  readonly position: number;
  readonly kappas: readonly number[];
  readonly problem: number;
}

/** `checkpoint` is given if its ledger will be followed. Each group of good rows goes to `onRows`. */
export function recover(
  path: string,
  suite: Suite,
  checkpoint: Checkpoint | null,
  onRows: (rows: readonly StoredRow[], position: number) => void,
): Recovery {
  const file = join(path, RESULTS_FILE);
  const layout = new Layout();
  const rowCounts = new Map<number, number>();
  let [caseCount, resultBytes, unifierBytes] = [0, 0, checkpoint?.unifierBytes ?? 0];
  let slots: Map<string, Slot> | undefined;
  for (const { rows, offset, end } of groupsIn(file, sizeOf(join(path, UNIFIERS_FILE)))) {
    slots ??= slotsOf(suite);
    const slot = slots.get(`${rows[0].engine} ${rows[0].id}`);
    const before = rowCounts.get(slot?.position ?? -1) ?? 0;
    if (
      slot === undefined ||
      rows.some((row, i) => row.kappa !== slot.kappas[before + i] || fingerprint(row.problem) !== slot.problem)
    ) {
      throw new InputError([{ file, message: `the rows of "${rows[0].id}" do not fit the suite` }]);
    }
    // A sweep that was cut off in the writing is still in Redis, whole.
    if (checkpoint !== null && end > checkpoint.resultBytes && before + rows.length < slot.kappas.length) {
      if (offset >= checkpoint.resultBytes) break;
      throw new CheckpointUnfit();
    }
    layout.add(slot.position, offset, end - offset);
    rowCounts.set(slot.position, before + rows.length);
    caseCount += rows.length;
    resultBytes = end;
    for (const { stored = [] } of rows)
      for (const [start, bytes] of stored) unifierBytes = Math.max(unifierBytes, start + bytes);
    onRows(rows, slot.position);
  }
  if (checkpoint !== null && resultBytes < checkpoint.resultBytes) throw new CheckpointUnfit();
  return { layout, rowCounts, caseCount, resultBytes, unifierBytes };
}

/** The rows on disk are not those that the checkpoint was taken after. */
export class CheckpointUnfit extends Error {}

/** Up to the first line that is not a whole row with its unifiers on disk. What follows it is solved again. */
function* groupsIn(file: string, unifierBytes: number): Generator<Group> {
  const size = sizeOf(file);
  let group: Group | undefined;
  for (const text of size === 0 ? [] : readLines(file, "lenient")) {
    const offset = group?.end ?? 0;
    const end = offset + Buffer.byteLength(text) + 1;
    const row = end > size ? undefined : rowIn(text);
    if (row === undefined || row.stored?.some(([start, bytes]) => start + bytes > unifierBytes)) break;
    if (group?.rows[0].id !== row.id || group.rows[0].engine !== row.engine) {
      if (group !== undefined) yield group;
      group = { rows: [], offset, end };
    }
    group.rows.push(row);
    group.end = end;
  }
  if (group !== undefined) yield group;
}

function rowIn(text: string): StoredRow | undefined {
  try {
    return rowSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function slotsOf(suite: Suite): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  for (const { id, problem, kappas, options } of suite.entries()) {
    for (const engine of options.engine)
      slots.set(`${engine} ${id}`, { position: slots.size, kappas, problem: fingerprint(problem) });
  }
  return slots;
}

function sizeOf(file: string): number {
  return existsSync(file) ? statSync(file).size : 0;
}
