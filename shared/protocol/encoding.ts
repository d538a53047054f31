/** Jobs and deliveries as Redis stores them. Each carries a hash of its content, so any damage is noticed. */
import { createHash } from "node:crypto";
import { type Delivery, deliveryHeaderSchema, type Job, type JobContent, jobSchema } from "./jobs.js";
import { parseJson } from "./shapes.js";

/** A job with the text that it is stored as. */
export interface EncodedJob {
  readonly job: Job;
  readonly payload: string;
}

const DIGEST_LENGTH = 32;

function digestOf(text: string, bytes: Uint8Array = new Uint8Array()): string {
  return createHash("sha256").update(text).update(bytes).digest("hex").slice(0, DIGEST_LENGTH);
}

/**
 * The id is a hash of the job's content and of `place`, which names its parent and its index among the children. If
 * Redis loses a commit, the parent is solved again and may split differently. A late result for one of the lost
 * children then cannot be taken for the result of a new child.
 */
export function encodeJob(place: string, content: JobContent): EncodedJob {
  // The entries follow the line of JSON verbatim, which saves escaping them.
  const payload =
    content.kind === "entries"
      ? `${JSON.stringify({ place, ...content, lines: undefined })}\n${content.lines.join("\n")}`
      : JSON.stringify({ place, ...content });
  return { job: { id: digestOf(payload), ...content }, payload };
}

/** Null if the payload is damaged. */
export function decodeJob(id: string, payload: string): Job | null {
  if (digestOf(payload) !== id) return null;
  const [json, ...lines] = payload.split("\n");
  const content = jobSchema.safeParse({ ...JSON.parse(json), lines }).data;
  return content === undefined ? null : { id, ...content };
}

/** Returns the header to store beside the output: a hash of the whole delivery, then JSON. */
export function encodeDelivery({ output, ...header }: Delivery): string {
  const text = JSON.stringify(header);
  return digestOf(text, output) + text;
}

/** Null if the header or the output is damaged. */
export function decodeDelivery(encoded: string, output: Uint8Array): Delivery | null {
  const text = encoded.slice(DIGEST_LENGTH);
  const header = encoded.startsWith(digestOf(text, output)) ? parseJson(deliveryHeaderSchema, text) : undefined;
  return header === undefined ? null : { ...header, output };
}
