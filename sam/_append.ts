import { files } from "../internal/host.ts";
import { beside, exists } from "../io/companion.ts";
import type { Destination } from "../io/destination.ts";
import { detectFormat } from "../io/detect_format.ts";
import type { SamHeader } from "./header.ts";
import { readSam } from "./read.ts";
import type { WriteSamOptions } from "./write.ts";

/** Returns the header of the file at a destination, unless there is no file or it is empty. */
export async function headerToAppendUnder(
  destination: Destination,
  { format, signal }: WriteSamOptions,
): Promise<SamHeader | undefined> {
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
  const reader = readSam(path, { signal, threads: 1 });
  return await reader.header().finally(() => reader.close());
}
