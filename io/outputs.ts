import type { ByteSink } from "../internal/byte_sink.ts";
import { toPath } from "./_path.ts";
import type { Destination } from "./destination.ts";
import { openOutput, type WriteOptions } from "./output.ts";

/**
 * Opens several outputs, runs `write`, and commits them all or none. No file gets its name before
 * the last byte of every one is written, so a full disk cannot leave new mates beside old ones.
 */
export async function writingAll<T>(
  destinations: readonly Destination[],
  options: WriteOptions,
  write: (sinks: ByteSink[]) => Promise<T>,
): Promise<T> {
  const keys = destinations.map((destination) => toPath(destination) ?? destination);
  const twice = keys.find((key, i) => key !== "/dev/null" && keys.indexOf(key) < i);
  if (twice) {
    throw new TypeError(
      `Cannot write two outputs to ${typeof twice === "string" ? twice : "one stream"}`,
    );
  }
  const sinks: ByteSink[] = [];
  const commits: (() => Promise<void>)[] = [];
  const hold = (raw: ByteSink): ByteSink => ({
    ...raw,
    close: () => Promise.resolve(void commits.push(() => raw.close())),
  });
  try {
    for (const destination of destinations) {
      sinks.push(await openOutput(destination, options, true, hold));
    }
    const result = await write(sinks);
    await Promise.all(sinks.map((sink) => sink.close()));
    options.signal?.throwIfAborted();
    await Promise.all(commits.map((commit) => commit()));
    return result;
  } catch (error) {
    await Promise.all(sinks.map((sink) => sink.abort(error)));
    throw error;
  }
}
