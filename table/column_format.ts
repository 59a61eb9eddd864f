/** What the writers of chosen columns share. */

import { extensionOf } from "../compress/codec.ts";
import { checkChoice } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import { toPath } from "../io/source.ts";

const FORMATS = ["tsv", "csv", "jsonl"] as const;

type ColumnFormat = typeof FORMATS[number];

/** Returns the format that is asked for, or that a path's extension names, or else TSV. */
export function columnFormat(format: ColumnFormat | undefined, to?: Destination): ColumnFormat {
  const extension = extensionOf(toPath(to));
  if (format === undefined && extension === "json") {
    throw new TypeError(
      "Cannot write rows as one JSON value: name the output .jsonl, for JSON Lines",
    );
  }
  const named = FORMATS.find((format) => format === extension);
  return checkChoice("format", format ?? named ?? "tsv", FORMATS);
}

export function csvCell(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
