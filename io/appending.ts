import { files } from "../internal/host.ts";
import { beside, exists } from "./companion.ts";
import type { Destination } from "./destination.ts";
import { detectFormat } from "./detect_format.ts";

/** Returns the header of the file at a destination, unless there is no file or it is empty. */
export async function existingHeader<H>(
  destination: Destination,
  { format, signal }: { format?: string; signal?: AbortSignal },
  read: (path: string, options: object) => { header(): Promise<H>; close(): Promise<void> },
): Promise<H | undefined> {
  const isUrl = destination instanceof URL;
  const path = isUrl && destination.protocol !== "file:" ? undefined : beside(destination, String);
  if (typeof path !== "string" || !await exists(path) || files().info(path).kind !== "file") return;
  const found = (await detectFormat(path, { signal })).format;
  if (found === "empty") return;
  if (found !== format) {
    throw new TypeError(
      `Cannot append ${format!.toUpperCase()} to ${path}: its format is ${found}`,
    );
  }
  const reader = read(path, { signal, threads: 1 });
  return await reader.header().finally(() => reader.close());
}
