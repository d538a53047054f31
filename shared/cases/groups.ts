import { append } from "../solver/index.js";

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** Groups only neighbours, and so holds one group in memory at a time. */
export function* groupAdjacent<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Generator<Item[]> {
  const group: Item[] = [];
  for (const item of items) {
    if (group.length > 0 && keyOf(item) !== keyOf(group[0])) yield group.splice(0);
    group.push(item);
  }
  if (group.length > 0) yield group;
}
