import { append } from "../../solver/index.js";
import type { StoredRow } from "../format.js";
import { caseKey } from "../keys.js";

/** The id given to an entry that has none. It changes whenever an entry is added above. */
const DEFAULT_ID = /^p\d+'*$/;

/**
 * Pairs the cases of a run with those of an older run, by id, κ and engine. Cases with default ids are paired by their
 * problem text first. Two that are left over and have the same id are taken for one entry that was edited.
 */
export class CaseMatcher {
  private readonly byId = new Map<string, StoredRow>();
  private readonly byProblem = new Map<string, StoredRow>();
  private readonly taken = new Set<StoredRow>();
  private readonly ignoresEngine: boolean;

  /** `rows` is read only if the older run has default ids. */
  constructor(older: Iterable<StoredRow>, rows: Iterable<StoredRow>, ignoresEngine = false) {
    this.ignoresEngine = ignoresEngine;
    const unnamed = new Map<string, StoredRow[]>();
    const problemKey = (row: StoredRow): string =>
      this.keyOf(row, `${row.vars} ${row.sum} ${row.hom} ${row.problem.replace(/[ \t]+/g, "")}`);
    for (const row of older) {
      this.byId.set(this.keyOf(row), row);
      if (DEFAULT_ID.test(row.id)) append(unnamed, problemKey(row), row);
    }
    // Reversed, so that `pop` pairs equal problems in the order of the suite.
    for (const twins of unnamed.values()) twins.reverse();
    for (const row of unnamed.size === 0 ? [] : rows) {
      const twin = DEFAULT_ID.test(row.id) ? unnamed.get(problemKey(row))?.pop() : undefined;
      if (twin === undefined) continue;
      this.byProblem.set(this.keyOf(row), twin);
      this.byId.delete(this.keyOf(twin));
    }
  }

  olderOf(row: StoredRow): StoredRow | undefined {
    const older = this.byProblem.get(this.keyOf(row)) ?? this.byId.get(this.keyOf(row));
    if (older !== undefined) this.taken.add(older);
    return older;
  }

  /** The older cases that nothing has been paired with. */
  leftOver(): StoredRow[] {
    return [...this.byId.values()].filter((row) => !this.taken.has(row));
  }

  private keyOf({ engine, kappa, id }: StoredRow, name: string = id): string {
    return caseKey({ engine: this.ignoresEngine ? "" : engine, kappa, id: name });
  }
}
