/** What `sam sort` and `sam merge` share. */

import { withoutCompression } from "../compress/codec.ts";
import { hostProcess } from "../internal/host.ts";
import type { SamOrder } from "../sam/sort.ts";
import type { OptionValues } from "./_declaration.ts";
import { isStandardOutput } from "./_places.ts";
import { SAM_WRITING } from "./_sam_options.ts";
import { UsageError } from "./_usage_error.ts";

const { short: _, ...reference } = SAM_WRITING.reference;

export const SAM_ORDERING = {
  byName: { type: "boolean", short: "n", description: "By name, with r9 before r10" },
  byNameBytes: { type: "boolean", short: "N", description: "By name, with r10 before r9" },
  tag: { type: "string", short: "t", value: "TAG", description: "By this tag before all else" },
  ...SAM_WRITING,
  reference,
  to: {
    ...SAM_WRITING.to,
    description:
      "The format to write (default: by the output's name, or BAM, or on a terminal SAM)",
  },
  level: { ...SAM_WRITING.level, short: "l" },
  uncompressed: { type: "boolean", short: "u", description: "The same as --level 0, for a pipe" },
} as const;

/** Returns the library's options for the order and for the output. */
export function ordering(
  options: OptionValues<typeof SAM_ORDERING>,
): { order?: SamOrder; format: "sam" | "bam" | "cram"; level?: number } {
  const { byName, byNameBytes, output, uncompressed, level } = options;
  if (byName && byNameBytes) throw new UsageError("Give -n or -N, not both");
  if (uncompressed && level !== undefined) throw new UsageError("Give -u or -l, not both");
  const named = /\.(sam|cram)$/i.exec(withoutCompression(output ?? ""))?.[1]?.toLowerCase();
  const isShown = isStandardOutput(output) && hostProcess().stdout.isTerminal();
  return {
    order: byName ? "queryname" : byNameBytes ? "queryname:lexicographical" : undefined,
    format: options.to ?? named as "sam" | "cram" | undefined ?? (isShown ? "sam" : "bam"),
    level: uncompressed ? 0 : level,
  };
}
