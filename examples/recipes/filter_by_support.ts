// Keeps the variants that have an ALT in enough reads, and adds each allele's count as SUPPORT.
//
//   deno run -A filter_by_support.ts VARIANTS BAM FASTA OUTPUT [MIN_SUPPORT]

import { IndexedFasta } from "@seqs/bio/fasta";
import { alignedPairs, filterSam, IndexedBam, SAM_FLAGS, type SamRecord } from "@seqs/bio/sam";
import { readVcf, type VcfField, type VcfRecord, writeVcf } from "@seqs/bio/vcf";

const [variantsPath, bamPath, fastaPath, output, least = "3"] = Deno.args;
if (!variantsPath || !bamPath || !fastaPath || !output || !/^\d+$/.test(least)) {
  throw new Error("Expected VARIANTS BAM FASTA OUTPUT [MIN_SUPPORT]");
}

const MIN_SUPPORT = Number(least);
/** How far to follow a repeat on each side of an indel. */
const CONTEXT = 1000;
const FIELD: VcfField = { id: "SUPPORT", number: "R", type: "Integer", description: "Templates" };
const GOOD_READS = {
  excludeFlags: SAM_FLAGS.unmapped | SAM_FLAGS.secondary | SAM_FLAGS.qcFail | SAM_FLAGS.duplicate,
  minMappingQuality: 20,
};

await using bam = await IndexedBam.open(bamPath);
await using genome = await IndexedFasta.open(fastaPath);
await using variants = readVcf(variantsPath);
const old = await variants.header();
const header = old.with({
  infoFields: [...old.infoFields.filter(({ id }) => id !== FIELD.id), FIELD],
});

/** Returns what a read spells from one 0-based position to before another, if it spans them. */
function spelled(read: SamRecord, start: number, end: number): string | undefined {
  const pairs = alignedPairs(read);
  const first = pairs.findIndex(({ reference }) => reference === start);
  const last = pairs.findIndex(({ reference }) => reference === end - 1);
  const columns = pairs.slice(first, last + 1);
  if (first < 0 || last < 0 || columns.some(({ operation }) => operation === "N")) return;
  const { sequence } = read;
  return columns.map(({ query }) => query === undefined ? "" : sequence.charAt(query)).join("");
}

/** Counts the templates that spell each allele. One that is not bases, such as <DEL>, gets null. */
async function supportOf({ contig, start, ref, alleles }: VcfRecord): Promise<(number | null)[]> {
  const origin = Math.max(0, start - CONTEXT);
  const length = genome.dictionary.get(contig)?.length ?? start; // An unknown contig throws below.
  const limit = Math.min(start + ref.length + CONTEXT, length);
  const context = (await genome.sequence({ contig, start: origin, end: limit })).toUpperCase();
  const [before, after] = [start - origin, start - origin + ref.length];
  if (context.slice(before, after) !== ref.toUpperCase()) {
    throw new Error(`REF at ${contig}:${start + 1} is not what ${fastaPath} has`);
  }
  const haplotypes = alleles.map((allele) =>
    /^[ACGTN]+$/i.test(allele)
      ? context.slice(0, before) + allele.toUpperCase() + context.slice(after)
      : undefined
  );

  // An aligner may put an indel anywhere in a repeat, and a read that ends in the repeat fits both
  // alleles. So the window takes in every such place, and a base more on each side.
  let [from, to] = [before, after];
  for (const haplotype of haplotypes) {
    if (!haplotype || haplotype.length === context.length) continue;
    const shorter = Math.min(haplotype.length, context.length);
    let [head, tail] = [0, 0];
    while (head < shorter && haplotype[head] === context[head]) head++;
    while (tail < shorter && haplotype.at(-1 - tail) === context.at(-1 - tail)) tail++;
    from = Math.max(0, Math.min(from, head - 1, shorter - tail - 1));
    to = Math.min(
      context.length,
      Math.max(to, context.length - Math.min(tail, shorter - head) + 1),
    );
  }
  const wanted = haplotypes.map((bases) => bases?.slice(from, bases.length - context.length + to));

  const window = { contig, start: origin + from, end: origin + to };
  const templates = alleles.map(() => new Set<string>()); // Overlapping mates count once.
  for await (const read of filterSam(bam.query(window), GOOD_READS)) {
    const bases = spelled(read, window.start, window.end);
    if (bases) templates[wanted.indexOf(bases)]?.add(read.id);
  }
  return templates.map(({ size }, i) => wanted[i] === undefined ? null : size);
}

async function* supported() {
  for await (const record of variants) {
    const support = await supportOf(record);
    // Reads cannot be counted for a structural variant in this way, so it is kept.
    const isStructural = record.kinds.some((kind) => kind === "symbolic" || kind === "breakend");
    if (isStructural || support.slice(1).some((count) => (count ?? 0) >= MIN_SUPPORT)) {
      yield record.with({ header, info: { [FIELD.id]: support } });
    }
  }
}

await writeVcf(output, supported(), { header });
