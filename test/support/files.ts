import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A folder with the given files, for the length of one test. A list is written as JSON Lines. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "achunify-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      Array.isArray(content) ? content.map((e) => `${JSON.stringify(e)}\n`).join("") : content,
    );
  }
  return folder;
}

export function jsonLines(text) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function rowsIn(...path) {
  return jsonLines(readFileSync(join(...path, "results.jsonl"), "utf8"));
}

export function manifestIn(...path) {
  return JSON.parse(readFileSync(join(...path, "run.json"), "utf8"));
}
