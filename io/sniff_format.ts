// deno-lint-ignore-file no-control-regex

import { sniffCompression } from "../compress/codec.ts";

/** A format that can be told from its first bytes. */
export type Format =
  | "fasta"
  | "fastq"
  | "sam"
  | "bam"
  | "cram"
  | "vcf"
  | "bcf"
  | "gff"
  | "genbank"
  | "embl";

/** How much of the first line is looked at. */
export const SNIFF_SIZE = 512;

/** What a first line may be, in the order tried: the pattern, its name in a message, its format. */
const SIGNS: [RegExp, string, Format?][] = [
  [/^@(?:(?:HD|SQ|RG|PG)\t[A-Z][A-Za-z\d]:(?![AifZHB]:)|CO\t)/, "SAM", "sam"],
  [/^@/, "FASTQ", "fastq"],
  [/^>/, "FASTA", "fasta"],
  [/^BAM\x01/, "BAM", "bam"],
  [/^CRAM[\x01-\x04]/, "CRAM", "cram"],
  [/^BCF\x02/, "BCF", "bcf"],
  [/^##fileformat=VCF/, "VCF", "vcf"],
  [/^##gff-version/, "GFF", "gff"],
  [/^LOCUS +\S/, "GenBank", "genbank"],
  [/^ID {3}\S/, "EMBL or UniProt text", "embl"],
  [/^[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t(?:\*|(?:\d+[MIDNSHP=X])+)(?:\t|\d*$)/, "SAM", "sam"],
  [
    /^\s*<(?:!doctype html|html|head|body|h1|title)/i,
    "an HTML page, perhaps from a failed download",
  ],
  [/^\s*<[?!a-z]/i, "XML or HTML, perhaps from a failed download"],
  [/^\{\\rtf/, "an RTF document. Save it as plain text"],
  [/^\s*[[{]\s*(?:["{]|$)/, "JSON"],
  [/^\xd0\xcf\x11\xe0/, "a Word or Excel document. Save it as plain text"],
  [/^%PDF/, "a PDF document"],
  [/^NCBI\.sra/, "an SRA archive. Convert it with fasterq-dump"],
  [/^\x89(?:HDF|POD)/, "raw Nanopore signal. Call its bases first"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer. Run `git lfs pull`"],
  [/^[^]{257}ustar/, "a tar archive. Unpack it first"],
  [/^[^#;][^]*[\0-\x08]/, "binary data"],
];

/** Says what a text is from its first line that is not blank, if that is a known sign. */
export function sniffFormat(line: Uint8Array): { format?: Format; looksLike: string } | undefined {
  const compression = sniffCompression(line);
  if (compression === "zip") return { looksLike: "a zip archive, or a Word or Excel document" };
  if (compression !== "none") return { looksLike: `${compression} data. Decompress it first` };
  const text = String.fromCharCode(...line.subarray(0, SNIFF_SIZE));
  const sign = SIGNS.find(([pattern]) => pattern.test(text));
  return sign && { looksLike: sign[1], format: sign[2] };
}
