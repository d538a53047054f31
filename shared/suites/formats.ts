import { extname } from "node:path";

export type SuiteFormat = "plain" | "jsonl" | "jobFile" | "spreadsheet" | "maude";

const FORMATS = new Map<string, SuiteFormat>([
  [".ach", "plain"],
  [".txt", "plain"],
  [".jsonl", "jsonl"],
  [".yaml", "jobFile"],
  [".yml", "jobFile"],
  [".json", "jobFile"],
  [".csv", "spreadsheet"],
  [".tsv", "spreadsheet"],
  [".maude", "maude"],
]);

export const SUITE_EXTENSIONS: readonly string[] = [...FORMATS.keys()];

export function formatOf(file: string): SuiteFormat | undefined {
  return FORMATS.get(extname(file).toLowerCase());
}
