let lastTurn = 0;

/**
 * Lets the event loop run if it has not for a while. Files and bytes are read without waiting, so
 * a long job would otherwise starve timers, signals, workers' replies and other requests.
 * A message is used because Deno takes 20 ms to set its first timer.
 */
export function breathe(): Promise<void> | undefined {
  const now = performance.now();
  if (lastTurn === 0) lastTurn = now;
  if (now - lastTurn < 15 || typeof MessageChannel === "undefined") return;
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      port2.close();
      lastTurn = performance.now();
      resolve();
    };
    port2.postMessage(0);
  });
}
