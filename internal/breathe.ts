let lastTurn = 0;

/**
 * Lets the event loop run if it has not for a while. Files and bytes are read without waiting, so
 * a long job would otherwise starve timers, signals, workers' replies and other requests.
 */
export function breathe(): Promise<void> | undefined {
  const now = performance.now();
  if (lastTurn === 0) lastTurn = now;
  if (now - lastTurn < 15) return;
  // A digest of nothing is the cheapest real wait. In Deno the first timer takes 20 ms to set, and
  // a message to oneself is delivered ahead of everything else that is waiting.
  const turn = crypto.subtle?.digest("SHA-256", new Uint8Array()) ??
    new Promise<void>((resolve) => setTimeout(resolve));
  return turn.then(() => void (lastTurn = performance.now()));
}
