/** What the tags of header lines may hold (SAM specification, section 1.3). */

import { isContigName } from "../../region/contig.ts";
import { MAX_INT32 } from "../bam_layout.ts";

/** A test of a value, and what it expects in words. */
export type Rule = readonly [test: (value: string) => boolean, expected: string];

export const matching = (pattern: RegExp, expected: string): Rule => [
  (value) => pattern.test(value),
  expected,
];

const oneOf = (...values: string[]): Rule => [
  (value) => values.includes(value),
  `one of ${values.join(", ")}`,
];

export const CONTIG_NAME =
  "a name with no space, backslash, comma, quote or bracket, and no * or = first";
export const ASCII: Rule = matching(/^[ -~]+$/, "printable ASCII");
/** A byte that is not UTF-8 decodes to a lone surrogate. */
const UTF8: Rule = matching(/^[^\p{Cc}\p{Cs}]+$/u, "printable UTF-8");

const [isPlatform, PLATFORMS] = oneOf(
  ..."CAPILLARY DNBSEQ ELEMENT HELICOS ILLUMINA IONTORRENT LS454 ONT PACBIO SINGULAR SOLID ULTIMA"
    .split(" "),
);

export const REQUIRED_TAGS: Record<string, string[] | undefined> = {
  "@HD": ["VN"],
  "@SQ": ["SN", "LN"],
  "@RG": ["ID"],
  "@PG": ["ID"],
};

/** Any other tag holds {@linkcode ASCII}. */
export const HEADER_VALUES: Record<string, Rule | undefined> = {
  "@HD VN": matching(/^\d+\.\d+$/, "a version such as 1.6"),
  "@HD SO": oneOf("unknown", "unsorted", "queryname", "coordinate"),
  "@HD GO": oneOf("none", "query", "reference"),
  "@HD SS": matching(
    /^(coordinate|queryname|unsorted)(:[\w-]+)+$/,
    "coordinate, queryname or unsorted, and then words after colons",
  ),
  "@SQ LN": [
    (value) => /^\d+$/.test(value) && +value >= 1 && +value <= MAX_INT32,
    `a whole number from 1 to ${MAX_INT32}`,
  ],
  "@SQ AH": [(value) => value === "*" || isContigName(value), "a contig, a region or *"],
  "@SQ AN": [(value) => value.split(",").every(isContigName), "contig names parted by commas"],
  "@SQ DS": UTF8,
  "@SQ M5": matching(/^[\da-f]{32}$/, "32 hexadecimal digits in lower case"),
  "@SQ TP": oneOf("linear", "circular"),
  "@RG DS": UTF8,
  "@RG DT": [isDate, "an ISO 8601 date, with or without a time"],
  "@RG FO": matching(/^(\*|[ACMGRSVTWYHKDBN]+)$/, "IUPAC codes in upper case, or *"),
  "@RG PI": matching(/^[-+]?\d+$/, "a whole number"),
  "@RG PL": [(value) => isPlatform(value.toUpperCase()), `${PLATFORMS}, or no PL`],
  "@PG CL": UTF8,
  "@PG DS": UTF8,
};

const TIME =
  /^(([01]\d|2[0-3])(:?[0-5]\d(:?([0-5]\d|60))?)?([.,]\d+)?|24(:?00){0,2})(Z|[-+]([01]\d|2[0-3])(:?[0-5]\d)?)?$/;
/** A year, a month, a week or a day of a week, or a day of a year. */
const OTHER_DATES =
  /^\d{4}(-(0[1-9]|1[0-2])|-?W(0[1-9]|[1-4]\d|5[0-3])(-?[1-7])?|-?(?!000)([0-2]\d\d|3[0-5]\d|36[0-6]))?$/;

/** A space may stand for the T, as RFC 3339 allows. */
function isDate(value: string): boolean {
  const [date, ...time] = value.trimEnd().split(/[T ]/);
  if (time.length > 1 || !time.every((part) => TIME.test(part))) return false;
  const [, year, , month, day] = /^(\d{4})(-?)(\d\d)\2(\d\d)$/.exec(date!) ?? [];
  if (!year) return OTHER_DATES.test(date!);
  return new Date(Date.UTC(+year, +month! - 1, +day!)).getUTCMonth() === +month! - 1;
}
