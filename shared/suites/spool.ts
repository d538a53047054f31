/** The entries of a run after their check, as lines. So no suite is read twice, and a million take little room. */

import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { hashedFieldsOf, hashedFieldsOfBare, headOfLine, withDefaultId } from "../cases/index.js";
import { type CaseOptions, type GivenOptions, OPTION_ROWS } from "../options/index.js";
import type { Reading } from "./entries.js";
import { IdSet } from "./id-set.js";
import { RunOrder } from "./run-order.js";
import type { UsualEntry } from "./usual-line.js";

/** Adjacent entries with the same options. */
export interface Block {
  readonly options: CaseOptions;
  readonly size: number;
  /** Of its first entry: its place among all entries, from 1, and the place in the suite of its first rows. */
  readonly firstNumber: number;
  readonly firstPosition: number;
  readonly content: Buffer;
  readonly isPacked: boolean;
}

export const MAX_BLOCK_ENTRIES = 2048;
const MAX_BLOCK_CHARACTERS = 2 ** 19;

/** Blocks after this many bytes are compressed. */
const PLAIN_BYTES = 2 ** 25;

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
  private lines = "";
  private size = 0;
  private hashed = "";
  private bytes = 0;
  private entryCount = 0;
  private firstPosition = 0;
  private position = 0;

  add(reading: Reading): void {
    const { id, kappas, options } = reading;
    this.append(id, headOfLine(reading), hashedFieldsOf(reading), kappas, options);
  }

  addUsual({ id, problem, height, expect }: UsualEntry, kappas: readonly number[], options: CaseOptions): void {
    this.append(id, headOfLine({ height }), hashedFieldsOfBare(id, problem, kappas, expect), kappas, options);
  }

  /** The hash is of all that decides the rows. */
  finish(): { runOrder: RunOrder; hash: string } {
    this.endBlock();
    return { runOrder: new RunOrder(this.blocks, (block) => this.linesOf(block)), hash: this.digest.digest("hex") };
  }

  private append(
    id: string | undefined,
    head: string,
    fields: string,
    kappas: readonly number[],
    options: CaseOptions,
  ): void {
    if (options !== this.options || this.size === MAX_BLOCK_ENTRIES || this.hashed.length > MAX_BLOCK_CHARACTERS)
      this.beginBlock(options);
    if (id === undefined) this.hasUnnamed = true;
    else if (id.startsWith("p") && /^p\d+'*$/.test(id)) {
      this.takenIds.add(id);
      this.hasTakenIds = true;
    }
    this.hashed += `[${fields},${this.tail}]`;
    this.lines += `${head}${fields}]\n`;
    this.size++;
    this.position += options.engine.length * (options.repeat === 0 ? 1 : kappas.length);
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
    const { options, size, firstPosition } = this;
    if (options === undefined || size === 0) return;
    this.digest.update(this.hashed);
    const plain = Buffer.from(this.lines);
    this.bytes += plain.length;
    const isPacked = this.bytes > PLAIN_BYTES;
    const content = isPacked ? deflateRawSync(plain, { level: 1 }) : plain;
    this.blocks.push({ options, size, firstNumber: this.entryCount + 1, firstPosition, content, isPacked });
    this.entryCount += size;
    this.firstPosition = this.position;
    this.lines = "";
    this.size = 0;
    this.hashed = "";
  }

  private linesOf({ content, isPacked, size, firstNumber }: Block): readonly string[] {
    const lines = (isPacked ? inflateRawSync(content) : content).toString().split("\n", size);
    if (!this.hasUnnamed || !this.hasTakenIds) return lines;
    return lines.map((line, index) => {
      let id = `p${firstNumber + index}`;
      while (this.takenIds.mayHave(id)) id += "'";
      return withDefaultId(line, id);
    });
  }
}
