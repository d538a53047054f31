import stringWidth from "string-width";
import { printable } from "../cases/index.js";
import type { TableColumn } from "./table.js";

const GAP = "  ";
const MIN_WIDTH = 8;

/** The lines of a table for a terminal that is `room` characters wide. Empty columns are left out. */
export function tabulate<Item>(all: readonly TableColumn<Item>[], items: readonly Item[], room: number): string[] {
  const columns = all
    .map((column) => ({ ...column, cells: items.map((item) => printable(column.cell(item).slice(0, 1000))) }))
    .filter(({ cells }) => cells.some((text) => text !== ""))
    .map((column) => {
      const widest = Math.max(...[column.title, ...column.cells].map((text) => stringWidth(text)));
      return { ...column, width: Math.min(widest, column.maxWidth ?? widest) };
    });
  const elastic = columns.filter(({ maxWidth }) => maxWidth !== undefined);
  const fullWidth = columns.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length);
  for (let excess = fullWidth - room; excess > 0; excess--) {
    const [widest] = elastic.sort((a, b) => b.width - a.width);
    if (widest?.width > MIN_WIDTH) widest.width--;
  }
  const fitted = columns.map(({ title, cells, width, numeric }) =>
    [title, "─".repeat(width), ...cells].map((text) => toWidth(text, width, numeric)),
  );
  return fitted[0].map((_, line) =>
    fitted
      .map((column) => column[line])
      .join(GAP)
      .trimEnd(),
  );
}

function toWidth(text: string, width: number, numeric = false): string {
  let shown = text;
  if (stringWidth(text) > width) {
    const characters = [...text].slice(0, width);
    while (stringWidth(characters.join("")) >= width) characters.pop();
    shown = `${characters.join("")}…`;
  }
  const space = " ".repeat(Math.max(0, width - stringWidth(shown)));
  return numeric ? space + shown : shown + space;
}
