import { existingHeader } from "../io/appending.ts";
import type { Destination } from "../io/destination.ts";
import type { VcfHeader } from "./header.ts";
import { readVcf } from "./read.ts";
import type { WriteVcfOptions } from "./write.ts";

/** Returns the header of the file at a destination, unless there is no file or it is empty. */
export function headerToAppendUnder(
  destination: Destination,
  options: WriteVcfOptions,
): Promise<VcfHeader | undefined> {
  return existingHeader(destination, options, readVcf);
}
