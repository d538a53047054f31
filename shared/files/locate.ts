/** Characters shown on each side of a fault. */
const CONTEXT = 50;

/** Columns count code points. The excerpt is the text around the offset, and a line with a caret under it. */
export function locate(text: string, offset: number): { line: number; column: number; excerpt: string[] } {
  const lines = text.slice(0, offset).split("\n");
  const before = lines[lines.length - 1];
  const shown = (part: string): string[] => [...part.replace(/[\p{Cc}\p{Cf}]/gu, " ")];
  const left = shown(before.slice(-2 * CONTEXT - 2));
  const right = shown(text.slice(offset, offset + 2 * CONTEXT + 4).split("\n", 1)[0]);
  const head = left.length > CONTEXT ? ["…", ...left.slice(-CONTEXT)] : left;
  const tail = right.length > CONTEXT ? [...right.slice(0, CONTEXT), "…"] : right;
  const column = before.replace(/[\udc00-\udfff]/g, "").length + 1;
  return { line: lines.length, column, excerpt: [[...head, ...tail].join(""), `${" ".repeat(head.length)}^`] };
}
