/** Undefined if the text is not JSON. */
export function parseJsonIfPossible(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}
