import { PAIR } from "./system.js";

// The fields of a trie node.
const KEY = 0;
const VALUE = 1;
const FIRST_CHILD = 2;
const NEXT_SIBLING = 3;
/** The first unbalanced row of the vector that ends at this node; -Infinity if none ends here. */
const LEAD = 4;
const FIELDS = 5;

const ROOT = 0;

/**
 * The irreducible vectors found so far, as a trie that answers: does some shift of one of them fit
 * under a given vector? Paths run from the top degree down, and keys and rows are stored relative to
 * that degree, so one path serves every shift.
 */
export class Reducers {
  /** Trie nodes looked at since this was last reset: the measure of work done. */
  visits = 0;
  private readonly nodes: number[] = [0, 0, ROOT, ROOT, -Infinity];
  private readonly waiting: number[] = [];
  /** The vector in question, spread out by key; all zero between questions. */
  private readonly dense = [0];
  private readonly unknownCount: number;
  private readonly equationCount: number;

  constructor(unknownCount: number, equationCount: number) {
    this.unknownCount = unknownCount;
    this.equationCount = equationCount;
  }

  /** `lead` is the vector's first unbalanced row, and Infinity for a solution. */
  add(entries: readonly number[], lead: number): void {
    const top = Math.floor(entries[entries.length - PAIR] / this.unknownCount);
    let node = ROOT;
    for (let at = entries.length - PAIR; at >= 0; at -= PAIR) {
      node = this.child(node, entries[at] - top * this.unknownCount, entries[at + 1]);
    }
    this.nodes[node + LEAD] = lead - top * this.equationCount;
  }

  /**
   * Whether a shifted reducer that is balanced through `row` fits under fixed + h^shift(moved). Most
   * sums are reducible, so the sum is never written out. Neither part is reducible alone, so a reducer
   * must reach up into the moved one.
   */
  reducesSum(fixed: readonly number[], moved: readonly number[], shift: number, row: number): boolean {
    const { dense, unknownCount } = this;
    const offset = shift * unknownCount;
    let i = fixed.length - PAIR;
    let j = moved.length - PAIR;
    while (dense.length < Math.max(fixed[i], moved[j] + offset) + unknownCount) dense.push(0);
    for (let at = 0; at <= i; at += PAIR) dense[fixed[at]] = fixed[at + 1];
    for (let at = 0; at <= j; at += PAIR) dense[moved[at] + offset] += moved[at + 1];
    let found = false;
    while (j >= 0 && !found) {
      const top = Math.floor(Math.max(i < 0 ? 0 : fixed[i], moved[j] + offset) / unknownCount);
      found = this.fitsAt(top, row);
      while (i >= 0 && fixed[i] >= top * unknownCount) i -= PAIR;
      while (j >= 0 && moved[j] + offset >= top * unknownCount) j -= PAIR;
    }
    for (let at = 0; at < fixed.length; at += PAIR) dense[fixed[at]] = 0;
    for (let at = 0; at < moved.length; at += PAIR) dense[moved[at] + offset] = 0;
    return found;
  }

  private fitsAt(top: number, row: number): boolean {
    const { nodes, dense, waiting } = this;
    const base = top * this.unknownCount;
    const relativeRow = row - top * this.equationCount;
    let count = 0;
    waiting[count++] = ROOT;
    while (count > 0) {
      for (let node = nodes[waiting[--count] + FIRST_CHILD] | 0; node !== ROOT; node = nodes[node + NEXT_SIBLING] | 0) {
        this.visits++;
        const key = base + nodes[node + KEY];
        if (key < 0 || dense[key] < nodes[node + VALUE]) continue;
        if (nodes[node + LEAD] > relativeRow) return true;
        waiting[count++] = node;
      }
    }
    return false;
  }

  private child(parent: number, key: number, value: number): number {
    const { nodes } = this;
    for (let node = nodes[parent + FIRST_CHILD]; node !== ROOT; node = nodes[node + NEXT_SIBLING]) {
      if (nodes[node + KEY] === key && nodes[node + VALUE] === value) return node;
    }
    const node = nodes.push(key, value, ROOT, nodes[parent + FIRST_CHILD], -Infinity) - FIELDS;
    nodes[parent + FIRST_CHILD] = node;
    return node;
  }
}
