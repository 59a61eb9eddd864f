/** The flags that the commands for variants share. */

import { quote } from "../internal/errors.ts";
import type { FilterVcfOptions, InfoCondition } from "../vcf/filter.ts";
import { VARIANT_KINDS } from "../vcf/kind.ts";
import { parseNumber } from "../vcf/values.ts";
import type { OptionValues } from "./_declaration.ts";
import { COMMON, FILES, LEVEL, READING } from "./_options.ts";
import { UsageError } from "./_usage_error.ts";

export const VCF_FILES = {
  ...FILES,
  description:
    "Files or http(s) URLs of variants, read one after another. With none, or -, standard input",
} as const;

export const VCF_READING = {
  ...COMMON,
  lenient: { type: "boolean", description: "Allow an input without its end marker" },
  maxHeaderBytes: READING.maxHeaderBytes,
  maxRecordBytes: READING.maxRecordBytes,
} as const;

export const VCF_WRITING = {
  ...VCF_READING,
  output: { ...COMMON.output, description: "Write here, in the format that the name ends in" },
  to: {
    type: "string",
    choices: ["vcf", "bcf"],
    description: "The format to write (default: by the output's name, or VCF)",
  },
  ...LEVEL,
} as const;

export const VCF_FILTERS = {
  applyFilters: {
    type: "string",
    short: "f",
    value: "LIST",
    description: "Keep sites with any of these in FILTER, such as PASS,.",
  },
  minQuality: { type: "number", value: "Q", description: "Drop sites of a lower or missing QUAL" },
  kind: {
    type: "string",
    multiple: true,
    choices: VARIANT_KINDS,
    value: "KIND",
    description: "Keep sites with an ALT of any of these kinds",
  },
  minAlleles: {
    type: "integer",
    short: "m",
    value: "N",
    min: 1,
    description: "Drop sites with fewer alleles, counting REF",
  },
  maxAlleles: {
    type: "integer",
    short: "M",
    value: "N",
    min: 1,
    description: "Drop sites with more alleles, counting REF",
  },
  info: {
    type: "string",
    multiple: true,
    value: "KEY[=VALUE]",
    description: "Keep sites that have this in INFO",
  },
  withoutInfo: {
    type: "string",
    multiple: true,
    value: "KEY",
    description: "Drop sites that have this key in INFO",
  },
  minInfo: {
    type: "string",
    multiple: true,
    value: "KEY=N",
    description: "Keep sites where a value of this key is at least N",
  },
  maxInfo: {
    type: "string",
    multiple: true,
    value: "KEY=N",
    description: "Keep sites where a value of this key is at most N",
  },
} as const;

export function vcfFilters(options: OptionValues<typeof VCF_FILTERS>): FilterVcfOptions {
  const info = new Map<string, InfoCondition>();
  const set = (key: string, condition: InfoCondition): void => {
    const earlier = info.get(key);
    if (
      typeof earlier === "object" && typeof condition === "object" && !("max" in earlier) &&
      "max" in condition
    ) {
      info.set(key, { ...earlier, ...condition });
    } else if (earlier === undefined) info.set(key, condition);
    else throw new UsageError(`Give one condition on ${quote(key)}, or --min-info with --max-info`);
  };
  const split = (text: string): [string, string?] => text.split(/=(.*)/s, 2) as [string, string?];
  for (const [key, value] of options.info.map(split)) set(key, value ?? true);
  for (const key of options.withoutInfo) set(key, false);
  for (const bound of ["min", "max"] as const) {
    for (const text of options[`${bound}Info`]) {
      const [key, value = ""] = split(text);
      const number = parseNumber(value) ?? NaN;
      if (Number.isNaN(number)) {
        throw new UsageError(
          `Cannot use --${bound}-info: got ${
            quote(text)
          }, expected a key and a number, such as DP=10`,
        );
      }
      set(key, { [bound]: number });
    }
  }
  const { applyFilters, minQuality, kind, minAlleles, maxAlleles } = options;
  const kinds = kind.length > 0 ? kind : undefined;
  return {
    filters: applyFilters?.split(","),
    minQuality,
    kinds,
    minAlleles,
    maxAlleles,
    info: Object.fromEntries(info),
  };
}
