/** The sweeps of a run, in the order in which they run. */

import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import { entryOfLine, type NamedEntry } from "../cases/index.js";
import type { CaseOptions } from "../options/index.js";
import type { EngineName } from "../solver/index.js";
import type { Block } from "./spool.js";

/** One entry on one engine. */
export interface Turn {
  readonly entry: NamedEntry;
  readonly options: CaseOptions;
  readonly engine: EngineName;
  /** Its place in the suite. */
  readonly position: number;
}

/** Entries with one engine and the same options, as lines. Each is one turn. */
export interface Stretch {
  readonly lines: readonly string[];
  readonly firstNumber: number;
}

/**
 * Each timed case is a sweep of its own. Those come last and shuffled, so that a machine's drift favours no part of
 * the suite. The others keep the order of the suite.
 */
export class Timetable {
  readonly size: number;
  private readonly blocks: readonly Block[];
  /** The first turn of each block, then that of the timed cases. */
  private readonly starts = [0];
  private readonly timed: Turn[];
  private opened: { readonly block: Block; readonly lines: readonly string[] } | undefined;
  private readonly read: (block: Block) => readonly string[];

  constructor(blocks: readonly Block[], read: (block: Block) => readonly string[]) {
    this.read = read;
    this.blocks = blocks.filter(({ options }) => options.repeat === 0);
    for (const { size, options } of this.blocks) this.starts.push(this.firstTimed + size * options.engine.length);
    this.timed = shuffled(blocks.filter(({ options }) => options.repeat > 0).flatMap((block) => this.casesOf(block)));
    this.size = this.firstTimed + this.timed.length;
  }

  at(turn: number): Turn {
    if (turn >= this.firstTimed) return this.timed[turn - this.firstTimed];
    const [block, offset] = this.placeOf(turn);
    const { options, firstNumber, firstPosition } = block;
    const index = Math.floor(offset / options.engine.length);
    const entry = entryOfLine(this.linesOf(block)[index], firstNumber + index);
    return { entry, options, engine: options.engine[offset % options.engine.length], position: firstPosition + offset };
  }

  /** Like `at`, but it opens no entry. */
  outlineAt(turn: number): Pick<Turn, "options" | "position"> {
    if (turn >= this.firstTimed) return this.timed[turn - this.firstTimed];
    const [{ options, firstPosition }, offset] = this.placeOf(turn);
    return { options, position: firstPosition + offset };
  }

  /** Up to `most` turns from this one on. Null if it is timed, or has several engines. */
  stretchAt(turn: number, most: number): Stretch | null {
    if (turn >= this.firstTimed) return null;
    const [block, offset] = this.placeOf(turn);
    if (block.options.engine.length > 1) return null;
    return { lines: this.linesOf(block).slice(offset, offset + most), firstNumber: block.firstNumber + offset };
  }

  private get firstTimed(): number {
    return this.starts[this.starts.length - 1];
  }

  private placeOf(turn: number): [Block, offset: number] {
    let low = 0;
    for (let high = this.blocks.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= turn) low = middle;
      else high = middle - 1;
    }
    return [this.blocks[low], turn - this.starts[low]];
  }

  private linesOf(block: Block): readonly string[] {
    if (this.opened?.block !== block) this.opened = { block, lines: this.read(block) };
    return this.opened.lines;
  }

  private casesOf(block: Block): Turn[] {
    const options = { ...block.options, split: 1 };
    let position = block.firstPosition;
    return this.read(block).flatMap((line, index) => {
      const entry = entryOfLine(line, block.firstNumber + index);
      return options.engine.flatMap((engine) =>
        entry.kappas.map((kappa) => ({ entry: { ...entry, kappas: [kappa] }, options, engine, position: position++ })),
      );
    });
  }
}

function shuffled(turns: Turn[]): Turn[] {
  const random = mersenne(turns[0]?.options.seed ?? 0);
  const order: Turn[] = [];
  for (let last = turns.length - 1; last >= 0; last--) {
    const drawn = uniformInt(random, 0, last);
    order.push(turns[drawn]);
    turns[drawn] = turns[last];
  }
  return order;
}
