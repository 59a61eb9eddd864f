// Seeded variants that use all that BCF can hold, and ways to turn them into files.

import { readVcf, writeVcf } from "../../vcf/mod.ts";
import { captured, decode, encode } from "../_support.ts";
import { dice } from "../sam/_sorted.ts";

const CONTIGS = ["chr1", "empty", "HLA-A*01:01", "chr2"];

export function headerOf(samples = ["a", "b"], version = "4.3") {
  const declared = (kind, fields) =>
    fields.split(" ").map((field) => field.split("/")).map(([id, number, type]) =>
      `##${kind}=<ID=${id},Number=${number},Type=${type},Description="Its ${id}, IDX=7">`
    );
  return [
    `##fileformat=VCFv${version}`,
    '##FILTER=<ID=PASS,Description="All filters passed">',
    '##FILTER=<ID=q10,Description="Low">',
    '##FILTER=<ID=s50,Description="Few">',
    ...CONTIGS.map((name) => `##contig=<ID=${name}>`),
    ...declared("INFO", "DP/1/Integer AF/./Float DB/0/Flag S/./String END/1/Integer N/./Integer"),
    ...declared("FORMAT", "GT/1/String DP/1/Integer AD/./Integer GL/./Float FT/1/String"),
    "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO" +
    (samples.length > 0 ? `\tFORMAT\t${samples.join("\t")}` : ""),
    "",
  ].join("\n");
}

/** Every value is spelt as it comes back from BCF. Each site has 0-based, half-open bounds. */
export function cohort({ count = 3000, samples = 3, length = 2_000_000, seed = 1 } = {}) {
  const roll = dice(seed);
  const pick = (...choices) => choices[roll(choices.length)];
  const some = (most, make, delimiter = ",") =>
    Array.from({ length: 1 + roll(most) }, make).join(delimiter);
  const integer = () => pick(".", roll(10), roll(100), roll(300) - 150, roll(70000) - 35000);
  const float = () => pick(".", roll(100), roll(1000) / 1000, (roll(99999) - 50000) / 100);
  const sites = [];
  for (const contig of CONTIGS.filter((name) => name !== "empty")) {
    const starts = Array.from({ length: count / 3 }, () => roll(length)).sort((a, b) => a - b);
    for (const start of starts) {
      const isLong = roll(30) === 0;
      const ref = isLong ? "N" : "ACGT".repeat(6).slice(0, pick(1, 1, 2, 14, 15, 24));
      const end = start + (isLong ? 2 + roll(length / 10) : ref.length);
      const info = [
        ...isLong ? [`END=${end}`] : [],
        ...[`DP=${integer()}`, `AF=${some(3, float)}`, "DB", `S=${some(4, () => "µ|x")}`]
          .filter(() => roll(2)),
        ...roll(9) ? [] : [`N=${some(20, integer)}`],
      ];
      const makers = Object.entries({
        GT: () => some(3, () => pick(0, 0, 1, "."), pick("/", "|")),
        DP: integer,
        AD: () => some(3, integer),
        GL: () => some(3, float),
        FT: () => pick(".", "PASS", "q10;s50"),
      }).filter(([key]) => key === "GT" || roll(2));
      const calls = Array.from({ length: samples }, () => makers.map(([, f]) => f()).join(":"));
      const line = [
        contig,
        start + 1,
        `v${sites.length}`,
        ref,
        isLong ? "<DEL>" : pick("T", "T,GG", "T,*"),
        pick(".", roll(5000) / 10),
        pick(".", "PASS", "q10", "s50;q10"),
        info.join(";") || ".",
        ...samples > 0 ? [makers.map(([key]) => key).join(":"), ...calls] : [],
      ].join("\t");
      sites.push({ contig, start, end, line: `${line}\n` });
    }
  }
  const header = headerOf(Array.from({ length: samples }, (_, i) => `s${i}`));
  return { header, sites, text: header + sites.map(({ line }) => line).join("") };
}

/** Returns the bytes that `writeVcf` makes of VCF text or a reader. */
export async function bytesOf(records, options) {
  if (typeof records === "string") records = readVcf(encode(records));
  const blob = await captured((sink) => writeVcf(sink, records, { threads: 1, ...options }));
  return await blob.bytes();
}

export const bcfOf = (text, options) => bytesOf(text, { format: "bcf", ...options });
export const textOf = async (reader, options) => decode(await bytesOf(reader, options));
export const linesOf = (reader) => textOf(reader, { omitHeader: true });

/** Regions at and around the edges of sites, where an error of one would show. */
export function someRegion(roll, sites) {
  const { contig, start, end } = sites[roll(sites.length)];
  const edge = Math.max(0, [start, end][roll(2)] + roll(3) - 1);
  const size = 1 + [0, roll(100), roll(100_000)][roll(3)];
  return roll(2) || edge < size
    ? { contig, start: edge, end: edge + size }
    : { contig, start: edge - size, end: edge };
}

export const overlapping = (sites, regions) =>
  sites.filter((site) =>
    regions.some(({ contig, start, end }) =>
      contig === site.contig && start < site.end && site.start < end
    )
  ).map(({ line }) => line).join("");
