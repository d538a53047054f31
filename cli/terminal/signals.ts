import { EXIT } from "../exit.js";

let stopping: AbortController | undefined;

/** Aborts at the first SIGINT or SIGTERM. A second one ends the process at once. */
export function stopSignal(): AbortSignal {
  if (stopping === undefined) {
    const controller = new AbortController();
    const onSignal = (): void => (controller.signal.aborted ? process.exit(EXIT.incomplete) : controller.abort());
    process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
    stopping = controller;
  }
  return stopping.signal;
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve())));
}
