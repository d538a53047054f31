import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The path is from the built file, in dist. */
const READY_SUITES = fileURLToPath(new URL("../../../jobs", import.meta.url));

/** A file of the user's comes first. Failing that, `paper` and `jobs/paper.yaml` name the suite that the package ships. */
export function findSuite(file: string): string {
  const [, name, path] = /^(?:(\w+)|(?:\.[\\/])?jobs[\\/]((?:\w+[\\/])?\w+\.\w+))$/.exec(file) ?? [];
  if ((name ?? path) === undefined || statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  const ready = join(READY_SUITES, path ?? `${name}.yaml`);
  return existsSync(ready) ? ready : file;
}

export function readySuites(): string[] {
  const files = existsSync(READY_SUITES) ? readdirSync(READY_SUITES) : [];
  return files.flatMap((file) => /^\w+(?=\.yaml$)/.exec(file) ?? []);
}
