import { existingHeader } from "../io/appending.ts";
import type { Destination } from "../io/destination.ts";
import type { SamHeader } from "./header.ts";
import { readSam } from "./read.ts";
import type { WriteSamOptions } from "./write.ts";

/** Returns the header of the file at a destination, unless there is no file or it is empty. */
export function headerToAppendUnder(
  destination: Destination,
  options: WriteSamOptions,
): Promise<SamHeader | undefined> {
  return existingHeader(destination, options, readSam);
}
