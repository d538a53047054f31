const STEP_MS = 1000;

/**
 * Rings once this process has run for that long, and returns a way to cancel. It adds up short timers, so a wait of
 * any length fits, and a suspension costs it a second at most.
 */
export function afterAwake(ms: number, ring: () => void): () => void {
  let timer: NodeJS.Timeout;
  const wait = (left: number): void => {
    timer = left > STEP_MS ? setTimeout(wait, STEP_MS, left - STEP_MS) : setTimeout(ring, left);
  };
  wait(ms);
  return () => clearTimeout(timer);
}
