/** The entries of a run after their check, as lines. So no suite is read twice, and a million take little room. */

import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { essenceOf, lineOfEntry, withDefaultId } from "../cases/index.js";
import { type CaseOptions, type GivenOptions, OPTION_ROWS } from "../options/index.js";
import { IdSet } from "./id-set.js";
import { Timetable } from "./timetable.js";
import type { Reading } from "./walk.js";

/** Adjacent entries with the same options. */
export interface Block {
  readonly options: CaseOptions;
  readonly size: number;
  /** Of its first entry: its place among all entries, from 1, and the place in the suite of its first rows. */
  readonly firstNumber: number;
  readonly firstPosition: number;
  readonly content: readonly string[] | Buffer;
}

export const MAX_BLOCK_ENTRIES = 2048;
const MAX_BLOCK_CHARACTERS = 2 ** 19;

/** Blocks after this many characters are compressed. */
const PLAIN_CHARACTERS = 2 ** 22;

const ROW_SHAPERS = OPTION_ROWS.filter(([, row]) => row.shapesRows);

export class Spool {
  private readonly blocks: Block[] = [];
  private readonly digest = createHash("sha256");
  /** Given ids that an entry with none might get. */
  private readonly takenIds = new IdSet();
  private hasTakenIds = false;
  private hasUnnamed = false;
  private options: CaseOptions | undefined;
  private tail = "";
  private lines: string[] = [];
  private essences = "";
  private characters = 0;
  private entryCount = 0;
  private firstPosition = 0;
  private position = 0;

  add(reading: Reading): void {
    const { id, options, kappas } = reading;
    if (
      options !== this.options ||
      this.lines.length === MAX_BLOCK_ENTRIES ||
      this.essences.length > MAX_BLOCK_CHARACTERS
    )
      this.beginBlock(options);
    if (id === undefined) this.hasUnnamed = true;
    else if (/^p\d+'*$/.test(id)) {
      this.takenIds.add(id);
      this.hasTakenIds = true;
    }
    const essence = essenceOf(reading, this.tail);
    this.essences += essence;
    this.lines.push(lineOfEntry(reading, essence));
    this.position += options.engine.length * (options.repeat === 0 ? 1 : kappas.length);
  }

  /** The hash is of all that decides the rows. */
  finish(): { timetable: Timetable; hash: string } {
    this.endBlock();
    return { timetable: new Timetable(this.blocks, (block) => this.linesOf(block)), hash: this.digest.digest("hex") };
  }

  private beginBlock(options: CaseOptions): void {
    this.endBlock();
    this.options = options;
    const shaping: unknown[] = [options.engine, options.count];
    if (options.repeat > 0) shaping.push(options.repeat, options.seed);
    for (const [name, row] of ROW_SHAPERS) {
      const value = (options as GivenOptions)[name];
      if (value !== row.default) shaping.push({ [name]: value });
    }
    this.tail = JSON.stringify(shaping).slice(1, -1);
  }

  private endBlock(): void {
    const { options, lines, firstPosition } = this;
    if (options === undefined || lines.length === 0) return;
    this.digest.update(this.essences);
    this.characters += this.essences.length;
    const content = this.characters > PLAIN_CHARACTERS ? deflateRawSync(lines.join("\n"), { level: 1 }) : lines;
    this.blocks.push({ options, size: lines.length, firstNumber: this.entryCount + 1, firstPosition, content });
    this.entryCount += lines.length;
    this.firstPosition = this.position;
    this.lines = [];
    this.essences = "";
  }

  private linesOf({ content, firstNumber }: Block): readonly string[] {
    const lines = Buffer.isBuffer(content) ? inflateRawSync(content).toString().split("\n") : content;
    if (!this.hasUnnamed || !this.hasTakenIds) return lines;
    return lines.map((line, index) => {
      let id = `p${firstNumber + index}`;
      while (this.takenIds.mayHave(id)) id += "'";
      return withDefaultId(line, id);
    });
  }
}
