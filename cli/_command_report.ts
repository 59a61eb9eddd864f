import { hostProcess } from "../internal/host.ts";

/** Writes all of a text, however little each call to the host takes. */
export function print(stream: "stdout" | "stderr", text: string): void {
  const terminal = hostProcess()[stream];
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length;) at += terminal.writeSync(bytes.subarray(at));
}

/**
 * Writes a message to standard error. Messages quote the data, so control characters other than
 * the line feed are escaped, to keep a binary file from driving the terminal.
 */
export function report(message: string): void {
  const text = message.replace(
    /(?!\n)\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  try {
    print("stderr", `${text}\n`);
  } catch {
    // With standard error gone, the exit code is all that can tell of the failure.
  }
}

/** Words whatever was thrown. Never throws, even if `format` does. */
export function messageOf(error: unknown, format?: (error: unknown) => string): string {
  try {
    return format ? format(error) : error instanceof Error && error.message || String(error);
  } catch {
    return format ? messageOf(error) : "Unknown error";
  }
}

/** Tells whether an error, or one of its causes, is a write to a pipe that nobody reads. */
export function isClosedPipe(error: unknown): boolean {
  const seen = new Set<unknown>();
  while (error && !seen.has(error)) {
    seen.add(error);
    const { code, name, cause } = error as { code?: unknown; name?: unknown; cause?: unknown };
    if (code === "EPIPE" || name === "BrokenPipe") return true;
    error = cause;
  }
  return false;
}
