// Writes the simulated files in examples/: a small random genome, and Illumina-like reads of it, and alignments.

import {
  Cigar,
  type FastqLike,
  reverseComplement,
  type SamFields,
  SamHeader,
  type VcfFields,
  VcfHeader,
  writeFasta,
  writeFastq,
  writeLines,
  writeSam,
  writeVcf,
} from "../mod.ts";
import { seededRandom } from "../internal/random.ts";

const random = seededRandom(1);
const pick = (letters: string): string => letters[Math.floor(random() * letters.length)]!;
const bases = (length: number): string => Array.from({ length }, () => pick("AACGTT")).join("");

const genome = [
  { id: "chr1", description: "simulated", sequence: bases(4000) },
  { id: "plasmid", description: "simulated", sequence: bases(1500) },
];

const samples = { liver: "AACCGGTT", kidney: "GATTACAG", heart: "TCTCAGAG" };

function read(number: number): FastqLike {
  const start = Math.floor(random() * 3900);
  const forward = genome[0]!.sequence.slice(start, start + 100);
  const poor = random() < 0.15;
  const score = (i: number): string =>
    pick(random() < (poor ? 0.5 : 0.03) * i / 100 ? "+5:" : "?DFI");
  return {
    id: `SIM:1:FC1:1:1101:${1000 + number}:${1000 + start}`,
    description: `1:${random() < 0.05 ? "Y" : "N"}:0:ACGTACGT`,
    sequence: random() < 0.5 ? forward : reverseComplement(forward),
    quality: Array.from(forward, (_, i) => score(i)).join(""),
  };
}

/** The two ends of a fragment, each behind a barcode and a UMI. Short fragments run into adapter. */
function pair(number: number): FastqLike[] {
  const start = Math.floor(random() * 3700);
  const fragment = genome[0]!.sequence.slice(start, start + 60 + Math.floor(random() * 200));
  const barcode = Object.values(samples)[number % 3]!;
  const ends = [barcode + bases(6) + fragment, reverseComplement(fragment)];
  return ends.map((end, mate) => ({
    id: `SIM:2:FC2:1:1101:${1000 + number}:${1000 + start}`,
    description: `${mate + 1}:N:0:${barcode}`,
    sequence: `${end}AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC`.padEnd(100, "G").slice(0, 100),
    quality: Array.from(
      { length: 100 },
      (_, i) => pick(i > 90 && number % 4 === 0 ? "#+5" : "?DFI"),
    ).join(""),
  }));
}

const CIGARS = ["8S92M", "94M6S", "40M2D60M", "55M3I42M", ...Array(16).fill("100M")];

/** A read from a known place, with a few wrong bases. */
function alignment(reference: string, start: number): Omit<SamFields, "id"> & { end: number } {
  const cigar = new Cigar(CIGARS[Math.floor(random() * CIGARS.length)]);
  let [sequence, end, edits] = ["", start, 0];
  for (const { operation, length } of cigar) {
    if (operation === "I" || operation === "D") edits += length;
    if (operation === "I" || operation === "S") sequence += bases(length);
    else if (operation === "D") end += length;
    else {
      for (const base of reference.slice(end, end += length)) {
        const isWrong = random() < 0.005;
        sequence += isWrong ? pick("ACGT".replace(base, "")) : base;
        edits += +isWrong;
      }
    }
  }
  const quality = Array.from(sequence, () => pick(random() < 0.03 ? "+5:" : "?DFI")).join("");
  const mappingQuality = random() < 0.1 ? 10 : 60;
  return { start, end, cigar, sequence, quality, mappingQuality, tags: { NM: edits, RG: "lane1" } };
}

/** Most pairs are proper. In a few, one read or both are unmapped. */
function alignedPair(number: number): SamFields[] {
  const { id: contig, sequence } = genome[number % 4 === 3 ? 1 : 0]!;
  const start = Math.floor(random() * (sequence.length - 410));
  const ends = [start, start + 50 + Math.floor(random() * 250)].map((at) =>
    alignment(sequence, at)
  );
  const mapped = [number % 100 !== 99, number % 50 !== 49];
  const span = mapped[1] ? ends[1]!.end - start : 0;
  return ends.map(({ end: _, ...read }, side) => ({
    ...read,
    id: `SIM:3:FC3:1:1101:${1000 + number}:${1000 + start}`,
    isPaired: true,
    isProperPair: mapped[1],
    isUnmapped: !mapped[side],
    isMateUnmapped: !mapped[1 - side],
    isReverse: side === 1 && mapped[1],
    isMateReverse: side === 0 && mapped[1],
    isRead1: side === number % 2,
    isRead2: side !== number % 2,
    templateLength: side === 0 ? span : -span,
    ...mapped[0] &&
      { contig, mateContig: contig, mateStart: mapped[1] ? ends[1 - side]!.start : start },
    ...!mapped[side] &&
      { start: mapped[0] ? start : -1, cigar: "*", mappingQuality: 0, tags: { RG: "lane1" } },
  }));
}

await writeFasta("examples/genome.fa", genome, { lineWidth: 60 });
await writeFastq("examples/reads.fq.gz", Array.from({ length: 500 }, (_, i) => read(i)));
const pairs = Array.from({ length: 200 }, (_, i) => pair(i));
for (const mate of [1, 2]) {
  await writeFastq(
    `examples/pairs_${mate}.fq.gz`,
    pairs.map((both) => both[mate - 1]!),
  );
}
await writeLines(
  "examples/barcodes.tsv",
  [["sample", "barcode"], ...Object.entries(samples)].map((row) => row.join("\t")),
);

const header = new SamHeader({
  sortOrder: "coordinate",
  dictionary: genome.map(({ id, sequence }) => ({ name: id, length: sequence.length })),
  readGroups: [{ id: "lane1", sample: "liver", platform: "ILLUMINA" }],
  comments: ["simulated"],
});
const rank = ({ contig }: SamFields): number => contig ? header.dictionary.indexOf(contig) : 2;
const aligned = Array.from({ length: 200 }, (_, i) => alignedPair(i)).flat()
  .sort((a, b) => rank(a) - rank(b) || a.start! - b.start!);
await writeSam("examples/aligned.bam", aligned, { header });

/** A family's genotypes at a site. The child has one allele of each parent, and is phased so. */
function variant(contig: string, start: number, ref: string, alts: string[]): VcfFields {
  const below = (limit: number): number => Math.floor(random() * limit);
  const parents = [[0, 1], [below(alts.length + 1), alts.length > 1 ? 2 : below(2)].sort()];
  if (random() < 0.5) parents.reverse();
  const family = [...parents, parents.map((alleles) => alleles[below(2)]!)];
  const samples = family.map((alleles, i) => {
    if (i === 1 && random() < 0.1) return { GT: "./.", DP: 0 };
    const AD = [ref, ...alts].map(() => 0);
    for (const allele of alleles) AD[allele]! += 1 + below(9);
    const DP = AD.reduce((sum, depth) => sum + depth);
    return { GT: alleles.join(i === 2 ? "|" : "/"), AD, DP, GQ: Math.min(99, 6 * DP) };
  });
  const called = family.filter((_, i) => samples[i]!.DP > 0).flat();
  const AC = alts.map((_, i) => called.filter((allele) => allele === i + 1).length);
  const AF = AC.map((count) => Number((count / called.length).toFixed(3)));
  const DP = samples.reduce((sum, sample) => sum + sample.DP, 0);
  const quality = 5 + below(950) / 10;
  const filters = [quality < 20 ? "q20" : "PASS"];
  const info = { AC, AN: called.length, AF, DP };
  return { contig, start, ref, alts, quality, filters, info, samples };
}

/** Some of the places where the aligned reads differ from the genome, so that each has support. */
function variantsOf(reads: SamFields[]): VcfFields[] {
  const sites = new Map<string, { contig: string; start: number; ref: string; alts: string[] }>();
  for (const { contig, start = 0, cigar, sequence = "", isUnmapped } of reads) {
    if (isUnmapped) continue;
    const reference = genome.find(({ id }) => id === contig)!.sequence;
    const note = (start: number, length: number, alt: string): void => {
      const ref = reference.slice(start, start + length);
      const site = sites.get(`${contig}:${start}`) ?? { contig: contig!, start, ref, alts: [] };
      if (site.ref === ref && alt !== ref && !site.alts.includes(alt)) site.alts.push(alt);
      if (site.alts.length > 0) sites.set(`${contig}:${start}`, site);
    };
    let [at, offset] = [start, 0];
    for (const { operation, length } of cigar as Cigar) {
      const before = reference[at - 1]!;
      if (operation === "D") note(at - 1, length + 1, before);
      if (operation === "I") note(at - 1, 1, before + sequence.slice(offset, offset + length));
      if (operation === "M") {
        for (let i = 0; i < length; i++) note(at + i, 1, sequence[offset + i]!);
      }
      if (operation === "M" || operation === "D") at += length;
      if (operation !== "D") offset += length;
    }
  }
  return [...sites.values()]
    .filter(({ alts }, i) => alts.length > 1 || i % 4 === 0)
    .sort((a, b) => a.contig.localeCompare(b.contig) || a.start - b.start)
    .map(({ contig, start, ref, alts }) => variant(contig, start, ref, alts.slice(0, 2)));
}

await writeVcf("examples/variants.vcf.gz", variantsOf(aligned), {
  header: new VcfHeader({
    meta: [{ key: "source", value: "simulated" }],
    dictionary: header.dictionary,
    filters: [
      { id: "PASS", description: "All filters passed" },
      { id: "q20", description: "Quality below 20" },
    ],
    infoFields: [
      { id: "AC", number: "A", type: "Integer", description: "Copies of each ALT" },
      { id: "AN", number: 1, type: "Integer", description: "Copies called" },
      { id: "AF", number: "A", type: "Float", description: "Frequency of each ALT" },
      { id: "DP", number: 1, type: "Integer", description: "Reads of all samples" },
    ],
    formatFields: [
      { id: "GT", number: 1, type: "String", description: "Genotype" },
      { id: "AD", number: "R", type: "Integer", description: "Reads of each allele" },
      { id: "DP", number: 1, type: "Integer", description: "Reads" },
      { id: "GQ", number: 1, type: "Integer", description: "Genotype quality" },
    ],
    samples: ["mother", "father", "child"],
  }),
});
