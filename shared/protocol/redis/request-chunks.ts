/** Some Redis servers refuse any request above 1 MB. So the arguments of a large request are sent ahead in chunks. */

import type { Argument } from "./script.js";

const CHUNK_BYTES = 2 ** 19;

/** What RESP adds to an argument, at most. */
const FRAME_BYTES = 16;

/** Joins the arguments, each after its length, and cuts the result up. Empty if the request is small enough already. */
export function chunksOf(args: readonly Argument[]): Buffer[] {
  const sizes = args.map((arg) => Buffer.byteLength(typeof arg === "number" ? String(arg) : arg));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total + FRAME_BYTES * args.length <= CHUNK_BYTES) return [];
  const whole = Buffer.allocUnsafe(total + 4 * args.length);
  let at = 0;
  for (const [index, arg] of args.entries()) {
    at = whole.writeUInt32BE(sizes[index], at);
    at += Buffer.isBuffer(arg) ? arg.copy(whole, at) : whole.write(String(arg), at);
  }
  return Array.from({ length: Math.ceil(whole.length / CHUNK_BYTES) }, (_, chunk) =>
    whole.subarray(chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES),
  );
}
