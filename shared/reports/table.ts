/** A table of plain texts, which each format escapes in its own way. */
export interface Table {
  readonly columns: readonly Column[];
  readonly rows: Iterable<readonly string[]>;
}

export interface Column {
  readonly title: string;
  readonly numeric?: boolean;
  /** Only on a terminal: longer text is cut, and the column may shrink further if the terminal is narrow. */
  readonly maxWidth?: number;
}

export interface TableColumn<Item> extends Column {
  cell(item: Item): string;
}

export function tableOf<Item>(columns: readonly TableColumn<Item>[], items: Iterable<Item>): Table {
  function* rows(): Generator<string[]> {
    for (const item of items) yield columns.map(({ cell }) => cell(item));
  }
  return { columns, rows: rows() };
}
