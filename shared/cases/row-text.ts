/** Rows that a worker writes, for the producer to append unopened. */
import { isAnswered, type Row } from "./row.js";
import type { Span } from "./spans.js";

/** What a summary needs to know of some rows, if none of them needs a word of its own. */
export interface RowCounts {
  cases: number;
  unifiable: number;
  passed: number;
  cpuMs: number;
  /** Whether any failed, has no full answer, or gets a note. */
  hasRemarks: boolean;
}

/** Only the producer knows where the unifiers will lie. This marks each offset; JSON never has it unescaped. */
const OFFSET_MARK = "\u0001";
const MARKED_OFFSET = new RegExp(`${OFFSET_MARK}(\\d+)`, "g");

/** The spans count from the start of the job's output. */
export function rowAsText(row: Row, stored: readonly Span[] | undefined): string {
  const json = JSON.stringify(row);
  if (stored === undefined) return `${json}\n`;
  let spans = "";
  for (const span of stored)
    spans += `${spans === "" ? "" : ","}[${OFFSET_MARK}${span[0]},${span[1]},${span[2]},${span[3]}]`;
  return `${json.slice(0, -1)},"stored":[${spans}]}\n`;
}

/** `offset` is where the job's output starts in the unifiers file. Latin-1 passes the other bytes through untouched. */
export function withOffsets(rows: Uint8Array, offset: number): Buffer {
  const text = Buffer.from(rows.buffer, rows.byteOffset, rows.length).toString("latin1");
  return Buffer.from(
    text.replace(MARKED_OFFSET, (_, own: string) => String(offset + Number(own))),
    "latin1",
  );
}

export function countRow(counts: RowCounts, row: Row): void {
  counts.cases++;
  counts.cpuMs += row.cpuMs ?? 0;
  if (row.unifiable) counts.unifiable++;
  if (row.verdict === "pass") counts.passed++;
  counts.hasRemarks ||=
    row.verdict === "fail" || !isAnswered(row) || row.refutation !== undefined || row.problemHeight !== undefined;
}
