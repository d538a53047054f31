import { resolve } from "node:path";
import { findSuite } from "../shared/suites/index.js";
import { warn } from "./terminal/streams.js";

/** Says so if the name leads to a suite that ships with achunify, since the user may have meant a file of their own. */
export function suiteAt(file: string): string {
  const found = findSuite(file);
  if (resolve(found) !== resolve(file)) warn(`using the ready suite ${found}`);
  return found;
}
