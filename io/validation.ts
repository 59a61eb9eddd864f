/** What the validators of all formats take and give. */

import type { Position } from "../internal/errors.ts";
import type { ReadOptions } from "./input.ts";
import type { Format } from "./sniff_format.ts";

/** One thing that a validator found. Its position has the parts that are known. */
export interface Finding extends Position {
  /** Only an error makes the input invalid. */
  severity: "error" | "warning";
  /** The kind of finding, such as `"duplicate-id"`. Codes are stable; messages are not. */
  code: string;
  /** What is wrong, without the position. */
  message: string;
  /** In a binary format, where only the header has lines: the record, counted from 1. */
  recordNumber?: number;
}

/** Options for every validator. Warnings are findings, so there is no `onWarning`. */
export interface ValidateOptions extends Omit<ReadOptions, "onWarning" | "lenient"> {
  /** How many findings to keep, errors before warnings. All are counted. Default: 20. */
  maxFindings?: number;
}

/** What every validator returns. It is plain data, fit for JSON. */
export interface ValidationReport {
  /** The format that the input was checked as. */
  format: Format | "bed" | "gtf";
  /** Whether there were no errors. */
  valid: boolean;
  /** Whether the input was read to its end, which damaged compression or a limit can prevent. */
  complete: boolean;
  /** The lines read. */
  lines: number;
  /** The records that could be parsed. */
  records: number;
  /** The records too damaged to parse. Each is one error, and is not checked further. */
  skipped: number;
  /** All errors, kept or not. */
  errors: number;
  /** All warnings, kept or not. */
  warnings: number;
  /** All findings, kept or not, by code. */
  counts: Record<string, number>;
  /** Up to `maxFindings` findings, in the order of the input. */
  findings: Finding[];
}
