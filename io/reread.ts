/** For work that reads a source, or its start, twice. */

import { ParseError } from "../internal/errors.ts";
import { files } from "../internal/host.ts";
import { type DetectedFormat, detectFormat } from "./detect_format.ts";
import type { ReadOptions } from "./input.ts";
import { openSource, type Source, toPath } from "./source.ts";

/** Tells whether reading a source leaves it as it was. A path may name a pipe, which it does not. */
export function isRereadable(source: Source): boolean {
  const path = toPath(source);
  if (path === undefined) {
    return [URL, Blob, Uint8Array, ArrayBuffer].some((kind) => source instanceof kind);
  }
  try {
    const kind = files().info(path)?.kind;
    return kind === undefined || kind === "file" || kind === "folder";
  } catch {
    // Whoever opens it reports what is wrong with it.
    return true;
  }
}

/**
 * Detects a format, and returns it with a source that still has all its bytes. Damage that hides
 * the format gives `"unknown"`, and is met again by whoever reads on.
 */
export async function peekFormat(
  source: Source,
  options: ReadOptions,
): Promise<[DetectedFormat["format"], Source]> {
  const detect = (start: Source): Promise<DetectedFormat["format"]> =>
    detectFormat(start, { name: options.name, signal: options.signal }).then(
      ({ format }) => format,
      (error) => error instanceof ParseError ? "unknown" : Promise.reject(error),
    );
  if (isRereadable(source)) return [await detect(source), source];

  const raw = openSource(source);
  // Promises, because a read that detection started may end after detection has.
  const seen: Promise<Uint8Array>[] = [];
  const readSome = async (): Promise<Uint8Array> => {
    const bytes = new Uint8Array(64 * 1024);
    return bytes.slice(0, await raw.read(bytes));
  };
  const copy = (bytes: Uint8Array, into: Uint8Array): number => (into.set(bytes), bytes.length);
  const format = await detect({
    read: async (into) => copy(await seen[seen.push(readSome()) - 1]!, into) || null,
  }).catch(async (error) => {
    await raw.close(error);
    throw error;
  });
  return [format, {
    read: async (into) =>
      (seen.length > 0 ? copy(await seen.shift()!, into) : await raw.read(into)) || null,
    close: () => raw.close(),
  }];
}
