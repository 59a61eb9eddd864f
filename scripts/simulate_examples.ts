// Writes the simulated files in examples/: a small random genome, and Illumina-like reads of it.

import { type FastqLike, reverseComplement, writeFasta, writeFastq, writeLines } from "../mod.ts";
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
