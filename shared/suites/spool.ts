/** Keeps the checked entries of a run as lines, so that no suite is read twice and a million entries take little room. */

import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { hashedFieldsOf, headOfLine, withDefaultId } from "../cases/index.js";
import { type CaseOptions, type GivenOptions, OPTION_ROWS } from "../options/index.js";
import type { EntryWithOptions } from "./entries.js";
import { IdSet } from "./id-set.js";
import { type Block, RunOrder } from "./run-order.js";

export const MAX_BLOCK_ENTRIES = 2048;
const MAX_BLOCK_CHARACTERS = 2 ** 19;

/** Blocks after this many bytes are compressed. */
const PLAIN_BYTES = 2 ** 25;

const HASHED_OPTIONS = OPTION_ROWS.filter(([, row]) => row.shapesRows);

export class Spool {
  private readonly blocks: Block[] = [];
  private readonly digest = createHash("sha256");
  /** The given ids that look like default ones, such as `p7`. */
  private takenIds: IdSet | undefined;
  private hasUnnamed = false;
  private options: CaseOptions | undefined;
  /** The options of the open block, as they are hashed after each entry. */
  private hashedOptions = "";
  private lines = "";
  private size = 0;
  private hashed = "";
  private bytes = 0;
  private entryCount = 0;
  private firstPosition = 0;
  private position = 0;

  /** The hash covers all that decides the rows. */
  finish(): { runOrder: RunOrder; hash: string } {
    this.endBlock();
    return { runOrder: new RunOrder(this.blocks), hash: this.digest.digest("hex") };
  }

  add(entry: EntryWithOptions): void {
    const { id, kappas, options } = entry;
    if (options !== this.options || this.size === MAX_BLOCK_ENTRIES || this.hashed.length > MAX_BLOCK_CHARACTERS)
      this.beginBlock(options);
    if (id === undefined) this.hasUnnamed = true;
    else if (id.startsWith("p") && /^p\d+'*$/.test(id)) {
      this.takenIds ??= new IdSet();
      this.takenIds.add(id);
    }
    const fields = hashedFieldsOf(entry);
    this.hashed += `[${fields},${this.hashedOptions}]`;
    this.lines += `${headOfLine(entry)}${fields}]\n`;
    this.size++;
    this.position += options.engine.length * (options.repeat === 0 ? 1 : kappas.length);
  }

  private beginBlock(options: CaseOptions): void {
    this.endBlock();
    this.options = options;
    const values: unknown[] = [options.engine, options.count];
    if (options.repeat > 0) values.push(options.repeat, options.seed);
    for (const [name, row] of HASHED_OPTIONS) {
      const value = (options as GivenOptions)[name];
      if (value !== row.default) values.push({ [name]: value });
    }
    this.hashedOptions = JSON.stringify(values).slice(1, -1);
  }

  private endBlock(): void {
    const { options, size, firstPosition } = this;
    if (options === undefined || size === 0) return;
    this.digest.update(this.hashed);
    const plain = Buffer.from(this.lines);
    this.bytes += plain.length;
    const isCompressed = this.bytes > PLAIN_BYTES;
    const content = isCompressed ? deflateRawSync(plain, { level: 1 }) : plain;
    const firstNumber = this.entryCount + 1;
    const readLines = this.readerOf(content, isCompressed, size, firstNumber);
    this.blocks.push({ options, size, firstNumber, firstPosition, readLines });
    this.entryCount += size;
    this.firstPosition = this.position;
    this.lines = "";
    this.size = 0;
    this.hashed = "";
  }

  /** Default ids are chosen only when a block is read, since a later entry may take one. */
  private readerOf(content: Buffer, isCompressed: boolean, size: number, firstNumber: number): () => string[] {
    return () => {
      const { takenIds } = this;
      const lines = (isCompressed ? inflateRawSync(content) : content).toString().split("\n", size);
      if (!this.hasUnnamed || takenIds === undefined) return lines;
      return lines.map((line, index) => {
        let id = `p${firstNumber + index}`;
        while (takenIds.mayHave(id)) id += "'";
        return withDefaultId(line, id);
      });
    };
  }
}
