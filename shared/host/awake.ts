const STEP_MS = 1000;

/**
 * Like `setTimeout`, but counts only the time in which this process is awake, and returns a function that cancels it.
 * It chains short timers, so the delay may be of any length, and a suspension uses up at most a second of it.
 */
export function afterAwake(ms: number, callback: () => void): () => void {
  let timer: NodeJS.Timeout;
  const wait = (left: number): void => {
    timer = left > STEP_MS ? setTimeout(wait, STEP_MS, left - STEP_MS) : setTimeout(callback, left);
  };
  wait(ms);
  return () => clearTimeout(timer);
}
