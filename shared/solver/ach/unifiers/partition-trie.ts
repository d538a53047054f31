import type { Budget } from "../../core/budget.js";
import type { Partition } from "./candidates.js";

interface TrieNode<Value> {
  /** The first of the class of the alien at this depth. */
  readonly first: number;
  readonly depth: number;
  readonly sibling: TrieNode<Value> | undefined;
  child: TrieNode<Value> | undefined;
  value: Value | undefined;
}

/** Holds a value for each of many partitions, and finds those that refine a given one. */
export class PartitionTrie<Value> {
  private readonly root: TrieNode<Value> = {
    first: 0,
    depth: -1,
    sibling: undefined,
    child: undefined,
    value: undefined,
  };

  set(partition: Partition, value: Value): void {
    let node = this.root;
    for (const [depth, first] of partition.entries()) {
      let child = node.child;
      while (child !== undefined && child.first !== first) child = child.sibling;
      if (child === undefined) {
        child = { first, depth, sibling: node.child, child: undefined, value: undefined };
        node.child = child;
      }
      node = child;
    }
    node.value = value;
  }

  /** The partition's own value is among them. */
  finerThan(partition: Partition, budget: Budget): Value[] {
    const values: Value[] = [];
    const waiting = [this.root];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      budget.spend();
      if (node.value !== undefined) values.push(node.value);
      for (let child = node.child; child !== undefined; child = child.sibling) {
        if (partition[child.first] === partition[child.depth]) waiting.push(child);
      }
    }
    return values;
  }
}
