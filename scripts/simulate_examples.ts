// Writes the simulated files in examples/: a small random genome, and Illumina-like reads of it, and alignments.

import {
  Cigar,
  type FastqLike,
  reverseComplement,
  type SamFields,
  SamHeader,
  writeFasta,
  writeFastq,
  writeLines,
  writeSam,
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
