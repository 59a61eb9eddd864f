// Small alignments, as text, as bytes and at random.

import { readSam, SamHeader, writeSam } from "../../sam/mod.ts";
import { captured, fc } from "../_support.ts";

/** The worked example of the SAM specification, section 1.1. */
export const SPEC_HEADER = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:ref\tLN:45\n";
export const SPEC_LINES = [
  "r001 99 ref 7 30 8M2I4M1D3M = 37 39 TTAGATAAAGGATACTG *",
  "r002 0 ref 9 30 3S6M1P1I4M * 0 0 AAAAGATAAGGATA *",
  "r003 0 ref 9 30 5S6M * 0 0 GCCTAAGCTAA * SA:Z:ref,29,-,6H5M,17,0;",
  "r004 0 ref 16 30 6M14N5M * 0 0 ATAGCTTCAGC *",
  "r003 2064 ref 29 17 6H5M * 0 0 TAGGC * SA:Z:ref,9,+,5S6M,30,1;",
  "r001 147 ref 37 30 9M = 7 -39 CAGCGGCAT * NM:i:1",
].map(line);
export const SPEC = SPEC_HEADER + SPEC_LINES.join("");

/** Makes a line of SAM from fields with spaces between them. */
export function line(fields) {
  return `${fields.replaceAll(" ", "\t")}\n`;
}

export const HEADER = new SamHeader({
  dictionary: [{ name: "chr1", length: 2 ** 31 - 1 }, {
    name: "HLA-A*01:01:01:01-long",
    length: 9,
  }],
});

export async function written(records, options) {
  const blob = await captured((sink) => writeSam(sink, records, options));
  return await blob.bytes();
}

export const recordsIn = (source, options) =>
  Array.fromAsync(readSam(typeof source === "string" ? new Blob([source]) : source, options));

const text = (letters, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength });
const NUMBERS = {
  c: fc.integer({ min: -128, max: 127 }),
  C: fc.nat(255),
  s: fc.integer({ min: -32768, max: 32767 }),
  S: fc.nat(65535),
  i: fc.integer(),
  I: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  f: fc.oneof(
    fc.float(),
    fc.nat(2e7).map((n) => Math.fround(n / 16)),
    fc.nat(1e4).map((n) => Math.fround(n / 1e7)),
  ),
};
const typed = (type, value) => fc.record({ type: fc.constant(type), value });
const tag = fc.oneof(
  typed("A", text("a~!", 1, 1)),
  typed("Z", text("ab :\x01µ", 0, 40)),
  typed("H", fc.constantFrom("", "1AE3")),
  typed("d", fc.double()),
  ...Object.entries(NUMBERS).flatMap(([type, number]) => [
    typed(type, number),
    typed(`B${type}`, fc.array(number, { maxLength: 4 })),
  ]),
);
const contig = fc.constantFrom(...HEADER.dictionary.contigs.map(({ name }) => name));
const start = fc.oneof(fc.nat(200), fc.nat(2 ** 31 - 2));

/** Plain alignments under {@linkcode HEADER}. */
export const alignment = fc.record({
  id: text("r1:/µ", 1, 40),
  flag: fc.nat(65535),
  contig,
  start,
  mappingQuality: fc.nat(255),
  cigar: fc.array(
    fc.record({ operation: fc.constantFrom(..."MIDNSHP=X"), length: fc.nat(120) }),
    { minLength: 1, maxLength: 4 },
  ),
  mateContig: fc.option(contig, { nil: undefined }),
  mateStart: start,
  templateLength: fc.integer(),
  sequence: text("=ACMGRSVTWYHKDBN", 0, 7),
  quality: text("!#5I~", 0, 7),
  tags: fc.dictionary(fc.constantFrom("NM", "Xa", "X0", "zz"), tag),
}).map((fields) => {
  const count = fields.cigar.reduce(
    (sum, { operation, length }) => sum + ("MIS=X".includes(operation) ? length : 0),
    0,
  );
  const sequence = "".padEnd(count, fields.sequence);
  return { ...fields, sequence, quality: "".padEnd(sequence.length, fields.quality) };
});
