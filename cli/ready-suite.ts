import { resolve } from "node:path";
import { printable } from "../shared/cases/index.js";
import { findSuite } from "../shared/suites/index.js";
import { warn } from "./terminal/streams.js";

/** Says so if it is a ready suite, since the user may have meant a file of their own. */
export function suiteAt(file: string): string {
  const found = findSuite(file);
  if (resolve(found) !== resolve(file)) warn(printable(`using the ready suite ${found}`));
  return found;
}
