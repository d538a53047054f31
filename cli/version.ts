import { readFileSync } from "node:fs";

/** The path is from the built file, in dist/cli. */
export const VERSION: string = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;
