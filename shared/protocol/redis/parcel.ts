/** A Redis may take no request, or no argument, above 1 MB. So a large one goes ahead in pieces. */

import type { Argument } from "./script.js";

const PIECE_BYTES = 2 ** 19;

/** What RESP adds to an argument, at most. */
const FRAME_BYTES = 16;

/** Each argument comes after its length. None if they are small enough to send as they are. */
export function piecesOf(args: readonly Argument[]): Buffer[] {
  const sizes = args.map((arg) => Buffer.byteLength(typeof arg === "number" ? String(arg) : arg));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total + FRAME_BYTES * args.length <= PIECE_BYTES) return [];
  const whole = Buffer.allocUnsafe(total + 4 * args.length);
  let at = 0;
  for (const [index, arg] of args.entries()) {
    at = whole.writeUInt32BE(sizes[index], at);
    at += Buffer.isBuffer(arg) ? arg.copy(whole, at) : whole.write(String(arg), at);
  }
  return Array.from({ length: Math.ceil(whole.length / PIECE_BYTES) }, (_, piece) =>
    whole.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES),
  );
}
