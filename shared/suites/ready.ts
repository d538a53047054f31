import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Relative to the built file in dist. */
const READY_SUITES = fileURLToPath(new URL("../../../jobs", import.meta.url));

/** `paper` and `jobs/paper.yaml` name a suite that comes with the package, unless the user has a file of that name. */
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
