/** One line of GFF3 or GTF. The two differ only in the last column, and in percent-encoding. */

import { type ParseError, quote } from "../internal/errors.ts";
import {
  gffPairs,
  GTF_START,
  gtfPairs,
  IN_ATTRIBUTE,
  IN_COLUMN,
  IN_CONTIG,
  percentDecode,
  percentEncode,
} from "./_gff_attributes.ts";
import { DECIMAL, type LineFormat, malformed, unwritable, WHOLE } from "./_line_format.ts";
import { BROWSER_LINE } from "./_line_locator.ts";
import type { AnnotationLayout } from "./annotation.ts";
import type { Region } from "./region.ts";

/** A line of GFF3 or GTF, 0-based and half-open: `start` is one less than the file has. */
export interface GffRecord extends Region {
  /** The program or database that it comes from. Absent for `.`, as `score` and `phase` are. */
  source?: string;
  /** Such as `"gene"`, `"exon"` or `"CDS"`. */
  type: string;
  /** What it means is up to the source. */
  score?: number;
  /** `"."` is none, and `"?"` unknown. */
  strand: "+" | "-" | "." | "?";
  /** How many bases of a CDS, from its 5' end, come before its first whole codon. */
  phase?: 0 | 1 | 2;
  /** The values of each attribute, decoded. GFF3 lists them with commas, and GTF repeats the key. */
  attributes: Record<string, string[]>;
  /** Present with the `layout` option. */
  layout?: AnnotationLayout;
}

/** What writers take: a missing strand is none, and an attribute may be a single value. */
export interface GffLike extends Omit<GffRecord, "strand" | "attributes"> {
  /** Default: `"."`. */
  strand?: GffRecord["strand"];
  /** One that is `undefined` is left out. */
  attributes?: Record<string, string | number | readonly (string | number)[] | undefined>;
}

type Dialect = "GFF3" | "GTF";

/**
 * Parses one line of GFF3 that is a record.
 *
 * @example Usage
 * ```ts
 * import { parseGffLine } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const exon = parseGffLine("chr1\t.\texon\t1\t90\t.\t+\t.\tParent=t1,t2;Note=5%25%3B rare");
 * assert.deepEqual([exon.start, exon.end], [0, 90]);
 * assert.deepEqual(exon.attributes, { Parent: ["t1", "t2"], Note: ["5%; rare"] });
 * ```
 */
export function parseGffLine(line: string): GffRecord {
  return parseLine("GFF3", line);
}

/**
 * Parses one line of GTF that is a record.
 *
 * @example Usage
 * ```ts
 * import { parseGtfLine } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const exon = parseGtfLine('chr1\t.\texon\t1\t90\t.\t+\t.\tgene_id "g1"; tag "a"; tag "b";');
 * assert.deepEqual(exon.attributes, { gene_id: ["g1"], tag: ["a", "b"] });
 * ```
 */
export function parseGtfLine(line: string): GffRecord {
  return parseLine("GTF", line);
}

function parseLine(dialect: Dialect, line: string): GffRecord {
  const fault = (code: string, reason: string): ParseError => malformed(dialect, code, reason);
  const cells = line.trimEnd().split("\t").map((cell) => cell.trim());
  if (cells.length < 8 || (cells.length > 9 && cells[9]![0] !== "#")) {
    const got = `${quote(line)} has ${cells.length} column${cells.length === 1 ? "" : "s"}`;
    throw fault("columns", `${got}, expected 9 with tabs between them`);
  }
  const cell = (column: number, isValid: RegExp, code: string, expected: string): string => {
    const text = cells[column - 1]!;
    if (isValid.test(text) || (text === "." && column >= 6)) return text;
    throw fault(code, `column ${column} is ${quote(text)}, expected ${expected}`);
  };
  const plain = dialect === "GFF3" ? percentDecode : String;
  const start = Number(cell(4, WHOLE, "invalid-position", "a position")) - 1;
  const end = Number(cell(5, WHOLE, "invalid-position", "a position"));
  if (start < 0) throw fault("invalid-position", "the start is 0, expected 1 or more");
  if (end <= start) {
    throw fault("invalid-position", `the end, ${end}, is before the start, ${start + 1}`);
  }
  const score = cell(6, DECIMAL, "invalid-score", "a number or .");
  const phase = cell(8, /^[012]$/, "invalid-phase", "0, 1, 2 or .");

  const attributes = new Map<string, string[]>();
  const last = cells[8] === "." ? "" : cells[8] ?? "";
  for (const [key, values] of dialect === "GFF3" ? gffPairs(last) : gtfPairs(last)) {
    attributes.set(key, attributes.get(key)?.concat(values) ?? values);
  }
  const record: GffRecord = {
    contig: plain(cell(1, /./, "columns", "a contig")),
    type: plain(cell(3, /./, "columns", "a type")),
    start,
    end,
    strand: cell(7, /^[-+?]$/, "invalid-strand", "+, -, . or ?") as "+",
    attributes: Object.fromEntries(attributes),
  };
  if (cells[1] !== ".") record.source = plain(cells[1]!);
  if (score !== ".") record.score = Number(score);
  if (phase !== ".") record.phase = Number(phase) as 0;
  return record;
}

function toLine(dialect: Dialect, record: GffLike): string {
  const { contig, source = ".", type, start, end, score = ".", strand = ".", phase = "." } = record;
  if (typeof contig !== "string" || typeof type !== "string") {
    throw unwritable(dialect, "expected a `contig` and a `type`");
  }
  const encode = (text: string, reserved = IN_ATTRIBUTE): string => {
    if (dialect === "GFF3") return percentEncode(text, reserved);
    if (!/["\t]/.test(text)) return text;
    throw unwritable(dialect, `${quote(text)} has a quote or a tab, which GTF cannot escape`);
  };
  const pairs = Object.entries(record.attributes ?? {}).flatMap(([name, given]) => {
    if (given === undefined) return [];
    const [key, values] = [encode(name), [given].flat().map((value) => encode(String(value)))];
    if (dialect === "GFF3") return values.length > 0 ? `${key}=${values.join()}` : key;
    return values.length > 0 ? values.map((value) => `${key} "${value}";`) : `${key};`;
  });
  const names = [encode(contig, IN_CONTIG), encode(source, IN_COLUMN), encode(type, IN_COLUMN)];
  const last = pairs.join(dialect === "GFF3" ? ";" : " ") || ".";
  return [...names, start + 1, end, score, strand, phase, last].join("\t");
}

function formatOf(name: Dialect): LineFormat<GffRecord> & LineFormat<GffLike> {
  return {
    name,
    isComment: (line) => line[0] === "#" || (!line.includes("\t") && BROWSER_LINE.test(line)),
    parse: (line) => parseLine(name, line),
    toLine: (record: GffLike) => toLine(name, record),
  };
}

export const GFF: LineFormat<GffRecord> & LineFormat<GffLike> = formatOf("GFF3");
export const GTF: LineFormat<GffRecord> & LineFormat<GffLike> = formatOf("GTF");

/** For reading where either will do. Each line's attributes tell which it is. */
export const GFF_OR_GTF: LineFormat<GffRecord> = {
  ...GFF,
  parse: (line) => parseLine(GTF_START.test(line.split("\t")[8] ?? "") ? "GTF" : "GFF3", line),
};
