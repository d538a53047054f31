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
const [MARK, COMMA, DIGIT_0] = Buffer.from(`${OFFSET_MARK},0`);

/** The spans count from the start of the job's output. */
export function rowAsText(row: Row, stored: readonly Span[] | undefined): string {
  const json = JSON.stringify(row);
  if (stored === undefined) return `${json}\n`;
  let spans = "";
  for (const span of stored)
    spans += `${spans === "" ? "" : ","}[${OFFSET_MARK}${span[0]},${span[1]},${span[2]},${span[3]}]`;
  return `${json.slice(0, -1)},"stored":[${spans}]}\n`;
}

/** `offset` is where the job's output starts in the unifiers file. */
export function withOffsets(rows: Uint8Array, offset: number): Buffer {
  const source = Buffer.from(rows.buffer, rows.byteOffset, rows.length);
  const marks: number[] = [];
  for (let at = source.indexOf(MARK); at >= 0; at = source.indexOf(MARK, at + 1)) marks.push(at);
  if (marks.length === 0) return source;
  // The rows start at the end of the buffer and move forward, so no piece needs a view of its own.
  const slack = marks.length * String(offset).length;
  const text = Buffer.allocUnsafe(slack + source.length);
  text.set(source, slack);
  let [read, written] = [0, 0];
  for (const mark of marks) {
    text.copyWithin(written, slack + read, slack + mark);
    written += mark - read;
    let own = 0;
    for (read = mark + 1; source[read] !== COMMA; read++) own = 10 * own + source[read] - DIGIT_0;
    const digits = String(offset + own);
    for (let i = 0; i < digits.length; i++) text[written++] = digits.charCodeAt(i);
  }
  return text.copyWithin(written, slack + read).subarray(0, written + source.length - read);
}

export function countRow(counts: RowCounts, row: Row): void {
  counts.cases++;
  counts.cpuMs += row.cpuMs ?? 0;
  if (row.unifiable) counts.unifiable++;
  if (row.verdict === "pass") counts.passed++;
  counts.hasRemarks ||=
    row.verdict === "fail" || !isAnswered(row) || row.refutation !== undefined || row.problemHeight !== undefined;
}
