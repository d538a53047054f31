import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import type { EngineName } from "../solver/index.js";
import type { Reading } from "./walk.js";

export interface Entry extends Reading {
  readonly id: string;
  /** The place in the suite of its first engine's rows. Those of its other engines follow. */
  readonly position: number;
}

/**
 * Entries in the order in which they run. Each timed case becomes an entry of its own. Those come last
 * and shuffled, so that a machine's drift favours no part of the suite.
 */
export function* inRunningOrder(entries: Iterable<Entry>): Generator<Entry> {
  const timed: Entry[] = [];
  for (const entry of entries) {
    if (entry.options.repeat === 0) {
      yield entry;
      continue;
    }
    let { position } = entry;
    for (const engine of entry.options.engine) {
      const options = { ...entry.options, engine: [engine], split: 1 };
      for (const kappa of entry.kappas) timed.push({ ...entry, kappas: [kappa], options, position: position++ });
    }
  }
  if (timed.length === 0) return;
  const random = mersenne(timed[0].options.seed);
  for (let last = timed.length - 1; last >= 0; last--) {
    const drawn = uniformInt(random, 0, last);
    yield timed[drawn];
    timed[drawn] = timed[last];
  }
}

/** One entry on one engine. */
export interface Turn {
  readonly entry: Entry;
  readonly engine: EngineName;
  /** Its place in the order of running, which names its tasks, and its place in the suite. */
  readonly turn: number;
  readonly position: number;
}

export function* turnsOf(entries: Iterable<Entry>): Generator<Turn, undefined> {
  let turn = 0;
  for (const entry of entries) {
    const engines = entry.options.engine;
    for (let i = 0; i < engines.length; i++)
      yield { entry, engine: engines[i], turn: turn++, position: entry.position + i };
  }
}
