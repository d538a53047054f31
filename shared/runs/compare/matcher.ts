import { append } from "../../solver/index.js";
import type { StoredRow } from "../format.js";
import { caseKey } from "../keys.js";

/** What an entry with no id is called. It changes whenever a line is added above it. */
const DEFAULT_ID = /^p\d+'*$/;

/**
 * Pairs the cases of a run with those of an older one, by id, κ and engine. Default ids say only where a line stood, so
 * those cases go by their problem first, and by id only if both are left over: that line was edited.
 */
export class CaseMatcher {
  private readonly unmatched = new Map<string, StoredRow>();
  private readonly byProblem = new Map<string, StoredRow>();
  private readonly taken = new Set<StoredRow>();
  private readonly ignoresEngine: boolean;

  /** `rows` is read only if the older run has default ids. */
  constructor(older: Iterable<StoredRow>, rows: Iterable<StoredRow>, ignoresEngine = false) {
    this.ignoresEngine = ignoresEngine;
    const waiting = new Map<string, StoredRow[]>();
    const problemKey = (row: StoredRow): string =>
      this.keyOf(row, `${row.vars} ${row.sum} ${row.hom} ${row.problem.replace(/[ \t]+/g, "")}`);
    for (const row of older) {
      this.unmatched.set(this.keyOf(row), row);
      if (DEFAULT_ID.test(row.id)) append(waiting, problemKey(row), row);
    }
    for (const twins of waiting.values()) twins.reverse();
    for (const row of waiting.size === 0 ? [] : rows) {
      const twin = DEFAULT_ID.test(row.id) ? waiting.get(problemKey(row))?.pop() : undefined;
      if (twin === undefined) continue;
      this.byProblem.set(this.keyOf(row), twin);
      this.unmatched.delete(this.keyOf(twin));
    }
  }

  olderOf(row: StoredRow): StoredRow | undefined {
    const older = this.byProblem.get(this.keyOf(row)) ?? this.unmatched.get(this.keyOf(row));
    if (older !== undefined) this.taken.add(older);
    return older;
  }

  /** The older cases that nothing has been paired with. */
  leftOver(): StoredRow[] {
    return [...this.unmatched.values()].filter((row) => !this.taken.has(row));
  }

  private keyOf({ engine, kappa, id }: StoredRow, name: string = id): string {
    return caseKey({ engine: this.ignoresEngine ? "" : engine, kappa, id: name });
  }
}
