import { filled } from "../../core/lists.js";
import type { Bytes, Encoded } from "../../output/bytes.js";

/** What one entry of a unifier adds to the text of one variable. */
export interface Fragment {
  readonly variable: number;
  readonly text: Encoded;
}

/**
 * The text that a stack of entries gives each variable. A search changes only the top of its stacks
 * from one unifier to the next, so only that much text is rewritten.
 */
export class Layer<Entry> {
  /** Bytes of text for each variable. */
  readonly lengths: number[];
  private readonly starts: number[];
  private readonly capacities: number[];
  private readonly arena: Bytes;
  private readonly entries: Entry[] = [];
  private readonly fragments: (readonly Fragment[])[] = [];
  private readonly fragmentsOf: (entry: Entry, index: number) => readonly Fragment[];

  constructor(variableCount: number, arena: Bytes, fragmentsOf: (entry: Entry, index: number) => readonly Fragment[]) {
    this.lengths = filled(variableCount, 0);
    this.starts = filled(variableCount, 0);
    this.capacities = filled(variableCount, 0);
    this.arena = arena;
    this.fragmentsOf = fragmentsOf;
  }

  /** Entries are told apart by identity. */
  follow(stack: readonly Entry[]): void {
    const { entries, lengths } = this;
    let shared = 0;
    while (shared < entries.length && shared < stack.length && entries[shared] === stack[shared]) shared++;
    while (entries.length > shared) {
      entries.pop();
      const fragments = this.fragments.pop() as Fragment[];
      for (let i = 0; i < fragments.length; i++) lengths[fragments[i].variable] -= fragments[i].text.length;
    }
    for (let index = shared; index < stack.length; index++) {
      const fragments = this.fragmentsOf(stack[index], index);
      entries.push(stack[index]);
      this.fragments.push(fragments);
      for (let i = 0; i < fragments.length; i++) this.append(fragments[i]);
    }
  }

  copy(variable: number, skipped: number, target: Bytes): void {
    target.appendFrom(this.arena, this.starts[variable] + skipped, this.lengths[variable] - skipped);
  }

  private append({ variable, text }: Fragment): void {
    const { arena, starts } = this;
    const length = this.lengths[variable];
    this.lengths[variable] += text.length;
    if (this.lengths[variable] > this.capacities[variable]) {
      this.capacities[variable] = 2 * this.lengths[variable];
      const start = arena.extend(this.capacities[variable]);
      arena.array.copyWithin(start, starts[variable], starts[variable] + length);
      starts[variable] = start;
    }
    arena.overwrite(starts[variable] + length, text);
  }
}
