let lastTurn = 0;
let calls = 0;

const IS_WORKERD = "WebSocketPair" in globalThis;
const IS_BROWSER = "isSecureContext" in globalThis;

/**
 * Lets the event loop run if it has not for a while. Files and bytes are read without waiting, so
 * a long job would otherwise starve timers, signals, workers' replies and other requests.
 */
export function breathe(): Promise<void> | undefined {
  // Once deployed, workerd's clock stands still between waits, so there the calls are counted.
  if (IS_WORKERD) return ++calls % 64 === 0 ? timer() : undefined;
  const now = performance.now();
  if (lastTurn === 0) lastTurn = now;
  if (now - lastTurn < 15) return;
  return turn().then(() => void (lastTurn = performance.now()));
}

/** The cheapest real wait. */
function turn(): Promise<unknown> {
  // Chromium answers a small digest at once, and slows the timers of a hidden page.
  if (IS_BROWSER) return message();
  // In Deno the first timer takes 20 ms to set, and a message to oneself is delivered ahead of
  // everything else that is waiting.
  return globalThis.crypto?.subtle?.digest("SHA-256", new Uint8Array()) ?? timer();
}

function timer(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

function message(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}
