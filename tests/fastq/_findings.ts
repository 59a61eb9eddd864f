import { validateFastq } from "../../fastq/mod.ts";
import { encode } from "../_support.ts";

export const BASES = "ACGTACGTAC";
export const QUALITY = "5555555555";

export const record = (header, sequence = BASES, quality = "5".repeat(sequence.length)) =>
  `@${header}\n${sequence}\n+\n${quality}\n`;

/** Takes the headers in an array, or IDs in a string with spaces between them. */
export const records = (ids) => (ids.split?.(" ") ?? ids).map((id) => record(id)).join("");

/** Validates a text, or an array of two. */
export const validate = (text, options) =>
  validateFastq(Array.isArray(text) ? text.map(encode) : encode(text), options);

/** A report's findings as "4 quality-length", with a warning in brackets. */
export const brief = ({ findings }) =>
  findings.map(({ line = "-", code, severity }) =>
    severity === "error" ? `${line} ${code}` : `(${line} ${code})`
  );
