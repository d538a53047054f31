/** The forms in which a listing can leave the solver. */

import type { PrintedUnifier, UnifierFormat } from "./formats.js";
import type { LineBuffer } from "./line-buffer.js";

export type UnifierOutput =
  /** One line of bytes for each unifier. This is the fast form. */
  | { readonly kind: "lines"; readonly format: UnifierFormat; readonly lines: LineBuffer }
  /** One object for each unifier, equal to what its line of JSON would hold. */
  | { readonly kind: "objects"; take(unifier: PrintedUnifier): void };
