import { PAIR } from "./system.js";

// The fields of a trie node.
const KEY = 0;
const VALUE = 1;
/** For a crowded node, the complement (~) of its place in `crowds`. */
const FIRST_CHILD = 2;
const NEXT_SIBLING = 3;
/** The first unbalanced row of the vector that ends at this node; -Infinity if none ends here. */
const LEAD = 4;
const FIELDS = 5;

const ROOT = 0;

/** Past this many, a node's children are looked up by key: scanning them is quadratic in a long sum. */
const CROWD_SIZE = 64;

/**
 * The irreducible vectors found so far, as a trie that answers: does some shift of one of them fit
 * under a given vector? Paths run from the top degree down, and keys and rows are stored relative to
 * that degree, so one path serves every shift.
 */
export class Reducers {
  /** Trie nodes looked at since this was last reset: the measure of work done. */
  visits = 0;
  private readonly nodes: number[] = [0, 0, ROOT, ROOT, -Infinity];
  /** For each crowded node: by key, a stand-in node that holds its children with that key. */
  private readonly crowds: Map<number, number>[] = [];
  private readonly waiting: number[] = [];
  /** The vector in question, spread out by key; all zero between questions. */
  private readonly dense = [0];
  /** Where `dense` is not zero. Only crowded nodes need it. */
  private readonly support: number[] = [];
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
    if (this.crowds.length > 0) this.noteSupport(fixed, moved, offset);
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

  private noteSupport(fixed: readonly number[], moved: readonly number[], offset: number): void {
    const { dense, support } = this;
    support.length = 0;
    for (let at = 0; at < fixed.length; at += PAIR) support.push(fixed[at]);
    for (let at = 0; at < moved.length; at += PAIR) {
      const isOnlyInMoved = dense[moved[at] + offset] === moved[at + 1];
      if (isOnlyInMoved) support.push(moved[at] + offset);
    }
  }

  private fitsAt(top: number, row: number): boolean {
    const { nodes, dense, waiting } = this;
    const base = top * this.unknownCount;
    const relativeRow = row - top * this.equationCount;
    let count = 0;
    waiting[count++] = ROOT;
    while (count > 0) {
      const first = nodes[waiting[--count] + FIRST_CHILD] | 0;
      if (first < 0) count = this.queueStandIns(this.crowds[~first], base, count);
      for (let node = first; node > ROOT; node = nodes[node + NEXT_SIBLING] | 0) {
        this.visits++;
        const key = base + nodes[node + KEY];
        if (key < 0 || dense[key] < nodes[node + VALUE]) continue;
        if (nodes[node + LEAD] > relativeRow) return true;
        waiting[count++] = node;
      }
    }
    return false;
  }

  /** Returns how many nodes are then waiting. */
  private queueStandIns(crowd: ReadonlyMap<number, number>, base: number, waitingCount: number): number {
    let count = waitingCount;
    this.visits += this.support.length;
    for (const key of this.support) {
      const standIn = crowd.get(key - base);
      if (standIn !== undefined) this.waiting[count++] = standIn;
    }
    return count;
  }

  private child(parent: number, key: number, value: number): number {
    const { nodes } = this;
    const holder = this.holderOf(parent, key);
    let siblings = 0;
    for (let node = nodes[holder + FIRST_CHILD]; node !== ROOT; node = nodes[node + NEXT_SIBLING]) {
      if (nodes[node + KEY] === key && nodes[node + VALUE] === value) return node;
      siblings++;
    }
    const node = this.newNode(key, value);
    this.attach(node, holder);
    if (holder === parent && siblings >= CROWD_SIZE) this.markCrowded(parent);
    return node;
  }

  /** The node whose list has the parent's children with this key: the parent itself, or a stand-in. */
  private holderOf(parent: number, key: number): number {
    const first = this.nodes[parent + FIRST_CHILD];
    if (first >= 0) return parent;
    const crowd = this.crowds[~first];
    const standIn = crowd.get(key) ?? this.newNode(key, 0);
    crowd.set(key, standIn);
    return standIn;
  }

  private markCrowded(parent: number): void {
    const { nodes, crowds } = this;
    let node = nodes[parent + FIRST_CHILD];
    nodes[parent + FIRST_CHILD] = ~crowds.length;
    crowds.push(new Map());
    while (node !== ROOT) {
      const next = nodes[node + NEXT_SIBLING];
      this.attach(node, this.holderOf(parent, nodes[node + KEY]));
      node = next;
    }
  }

  private newNode(key: number, value: number): number {
    return this.nodes.push(key, value, ROOT, ROOT, -Infinity) - FIELDS;
  }

  private attach(node: number, holder: number): void {
    this.nodes[node + NEXT_SIBLING] = this.nodes[holder + FIRST_CHILD];
    this.nodes[holder + FIRST_CHILD] = node;
  }
}
