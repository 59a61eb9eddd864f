/** The flags that the commands for alignments share. */

import { quote } from "../internal/errors.ts";
import type { FilterSamOptions } from "../sam/filter.ts";
import { SAM_FLAGS } from "../sam/flags.ts";
import type { OptionValues } from "./_declaration.ts";
import { COMMON, FILES, LEVEL, READING } from "./_options.ts";
import { UsageError } from "./_usage_error.ts";

export const SAM_FILES = {
  ...FILES,
  description:
    "Files or http(s) URLs of alignments, read one after another. With none, or -, standard input",
} as const;

export const SAM_READING = {
  reference: {
    type: "path",
    short: "T",
    value: "FILE",
    description: "The FASTA that the reads were aligned to",
  },
  ...COMMON,
  lenient: { type: "boolean", description: "Allow an input without its end marker" },
  maxHeaderBytes: READING.maxHeaderBytes,
  maxRecordBytes: READING.maxRecordBytes,
} as const;

export const SAM_WRITING = {
  ...SAM_READING,
  output: { ...COMMON.output, description: "Write here, in the format that the name ends in" },
  to: {
    type: "string",
    choices: ["sam", "bam", "cram"],
    description: "The format to write (default: by the output's name, or SAM)",
  },
  fillMd: { type: "boolean", description: "Work out the MD and NM tags that CRAM input lacks" },
  ...LEVEL,
} as const;

export const SAM_FILTERS = {
  requireFlags: {
    type: "string",
    short: "f",
    value: "FLAGS",
    description: "Keep records with all these flags: a number, or names such as paired,read1",
  },
  excludeFlags: {
    type: "string",
    short: "F",
    value: "FLAGS",
    description: "Drop records with any of these flags",
  },
  minMappingQuality: {
    type: "integer",
    short: "q",
    value: "N",
    min: 0,
    max: 255,
    description: "Drop records of a lower mapping quality",
  },
} as const;

/** The names of samtools, where they are not ours. */
const ALIASES = { unmap: 0x4, munmap: 0x8, mreverse: 0x20, dup: 0x400 };

/** Reads flags as samtools does: in decimal, in hexadecimal after 0x, in octal after 0, or by name. */
export function parseFlags(text: string): number {
  if (/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text)) {
    const flags = /^0\d/.test(text) ? parseInt(text, 8) : Number(text);
    if (flags <= 0xffff) return flags;
  }
  const known = Object.entries({ ...SAM_FLAGS, ...ALIASES });
  return text.split(",").reduce((flags, word) => {
    const plain = word.replace(/[-_]/g, "").toLowerCase();
    const found = known.find(([name]) => name.toLowerCase() === plain);
    if (found) return flags | found[1];
    const names = Object.keys(SAM_FLAGS).join(", ");
    throw new UsageError(
      `Cannot use the flag ${quote(word)}: expected 0 to 65535, or any of ${names}`,
    );
  }, 0);
}

export function samFilters(options: OptionValues<typeof SAM_FILTERS>): FilterSamOptions {
  const [requireFlags, excludeFlags] = [options.requireFlags, options.excludeFlags]
    .map((text) => text === undefined ? undefined : parseFlags(text));
  return { requireFlags, excludeFlags, minMappingQuality: options.minMappingQuality };
}
