import stringWidth from "string-width";
import { printable } from "./text.js";

export interface TableColumn<Item> {
  readonly title: string;
  readonly numeric?: boolean;
  /** The widest that it may be; longer text is cut. */
  readonly maxWidth?: number;
  cell(item: Item): string;
}

/** The lines of a table. A column with nothing in it is left out. */
export function tabulate<Item>(columns: readonly TableColumn<Item>[], items: readonly Item[]): string[] {
  const padded = columns.flatMap(({ title, numeric, maxWidth = Infinity, cell }) => {
    const cells = items.map((item) => cut(printable(cell(item)), maxWidth));
    if (cells.every((text) => text === "")) return [];
    const width = Math.max(...[title, ...cells].map((text) => stringWidth(text)));
    const pad = (text: string): string => {
      const space = " ".repeat(width - stringWidth(text));
      return numeric ? space + text : text + space;
    };
    return [[title, "─".repeat(width), ...cells].map(pad)];
  });
  return padded[0].map((_, line) =>
    padded
      .map((column) => column[line])
      .join("  ")
      .trimEnd(),
  );
}

function cut(text: string, maxWidth: number): string {
  if (text.length <= 4 * maxWidth && stringWidth(text) <= maxWidth) return text;
  const characters = [...text.slice(0, 2 * maxWidth)];
  while (stringWidth(characters.join("")) >= maxWidth) characters.pop();
  return `${characters.join("")}…`;
}
