/** Jobs and deliveries carry a hash of their content, so no change to them in Redis goes unnoticed. */
import { createHash } from "node:crypto";
import { type Delivery, deliveryHeaderSchema, type Job, type JobContent, jobSchema } from "./jobs.js";

/** A job with the text that it is stored as. */
export interface SealedJob {
  readonly job: Job;
  readonly payload: string;
}

const DIGEST_LENGTH = 32;

function digestOf(text: string, bytes: Uint8Array = new Uint8Array()): string {
  return createHash("sha256").update(text).update(bytes).digest("hex").slice(0, DIGEST_LENGTH);
}

/**
 * The id is the hash of the job's place in the tree and of its content. If Redis forgets a commit and
 * the parent is solved again, a late result for the forgotten child cannot pass for the new one's.
 */
export function sealJob(place: string, content: JobContent): SealedJob {
  // Entries follow the job's own line as they are, which spares escaping them.
  const payload =
    content.kind === "entries"
      ? `${JSON.stringify({ place, ...content, lines: undefined })}\n${content.lines.join("\n")}`
      : JSON.stringify({ place, ...content });
  return { job: { id: digestOf(payload), ...content }, payload };
}

/** Null if it is damaged. */
export function readJob(id: string, payload: string): Job | null {
  if (digestOf(payload) !== id) return null;
  const [own, ...lines] = payload.split("\n");
  const content = jobSchema.safeParse({ ...JSON.parse(own), lines }).data;
  return content === undefined ? null : { id, ...content };
}

/** The header to store beside the output. */
export function sealDelivery({ output, ...header }: Delivery): string {
  const text = JSON.stringify(header);
  return digestOf(text, output) + text;
}

/** Null if it is damaged. */
export function readDelivery(sealed: string, output: Uint8Array): Delivery | null {
  const text = sealed.slice(DIGEST_LENGTH);
  const header = sealed.startsWith(digestOf(text, output))
    ? deliveryHeaderSchema.safeParse(JSON.parse(text)).data
    : undefined;
  return header === undefined ? null : { ...header, output };
}
