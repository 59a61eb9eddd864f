import type { ByteSource } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { fill } from "./read_records.ts";
import type { TextWindow } from "./text_window.ts";

/** Decompressed bytes, which may know that damage to their compression was behind a fault. */
export type PumpInput = ByteSource & { rootCause?(error: unknown): Promise<unknown> };

/** Parses and reads in turn. What came before a failure to read is parsed first. */
export async function* pump<T>(
  window: TextWindow,
  input: PumpInput,
  signal: AbortSignal | undefined,
  parse: () => Iterable<T>,
): AsyncGenerator<T, void> {
  for (let failure: { error: unknown } | undefined;; failure = await fill(window, input)) {
    signal?.throwIfAborted();
    try {
      for (const part of parse()) {
        yield part;
        signal?.throwIfAborted();
      }
    } catch (error) {
      const isDamage = failure?.error instanceof ParseError && failure.error.code === "corrupt";
      throw isDamage ? failure!.error : failure ? error : await input.rootCause?.(error) ?? error;
    }
    if (failure) throw failure.error;
    if (window.ended) return;
  }
}
