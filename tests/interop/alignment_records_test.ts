// Aligned pairs and blocks against pysam; NM, MD and mate fields against samtools.

import assert from "node:assert/strict";
import { readFasta } from "../../fasta/mod.ts";
import {
  alignedBlocks,
  alignedPairs,
  clipSam,
  countEdits,
  fixMates,
  readSam,
  stringifySam,
} from "../../sam/mod.ts";
import { encode, ROOT, run, tempDir } from "../_support.ts";
import { assertSame, output, python } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test";
const SAMTOOLS = "/usr/share/samtools/test";
const SEQKIT = "/usr/share/doc/seqkit-examples";
const samtools = (args, stdin) => output(run("samtools", args, { stdin }));
const readText = (text) => Array.fromAsync(readSam(encode(text)));

/**
 * Alignments, their reference, and how many to take. None has an ambiguity code on the same code,
 * which samtools counts as a match and the specification does not.
 */
const ALIGNED = [
  [`${ROOT}examples/aligned.bam`, `${ROOT}examples/genome.fa`],
  ...["ce#1000", "ce#5b", "ce#supp", "c1#clip", "xx#MD"].map((name) => [
    `${HTSLIB}/${name}.sam`,
    `${HTSLIB}/${name.split("#")[0]}.fa`,
  ]),
  [`${SAMTOOLS}/dat/mpileup.1.sam`, `${SAMTOOLS}/dat/mpileup.ref.fa`],
  [`${SAMTOOLS}/stat/3_map_cigar_equal_seq.sam`, `${SAMTOOLS}/stat/test.fa`],
  [`${SAMTOOLS}/stat/4_X_cigar_full_seq.sam`, `${SAMTOOLS}/stat/test.fa`],
  [`${SEQKIT}/pcs109_5k_spliced.sam.gz`, `${SEQKIT}/tests/SIRV_150601a.fasta.gz`, 40],
];

const PYSAM = `
import pysam, sys
for r in pysam.AlignmentFile(sys.argv[1]):
    print(r.query_name, *(f"{a}-{b}" for a, b in r.get_blocks()))
    print(*(f"{q}:{p}:{b and b.upper()}" for q, p, b in r.get_aligned_pairs(with_seq=True)))
    print(*(f"{q}:{p}" for q, p in r.get_aligned_pairs(matches_only=True)))`;

for (const [path, fasta, most = Infinity] of ALIGNED) {
  Deno.test(`Edits, pairs and blocks agree with samtools and pysam on ${path.split("/").at(-1)}`, async () => {
    using dir = tempDir();
    const contigs = await Array.fromAsync(readFasta(fasta));
    const bases = new Map(contigs.map(({ id, sequence }) => [id, sequence]));
    await Deno.writeTextFile(
      dir.at("ref.fa"),
      contigs.map((c) => `>${c.id}\n${c.sequence}\n`).join(""),
    );
    const records = (await Array.fromAsync(readSam(path)))
      .filter((r) => !r.isUnmapped && r.sequence && r.cigar.elements.length > 0)
      // pysam takes padding for bases of the read.
      .filter((r) => !String(r.cigar).includes("P"))
      .slice(0, most).map((r) => r.with({ tags: { NM: undefined, MD: undefined } }));
    assert.ok(records.length > 0);
    await Deno.writeTextFile(dir.at("in.sam"), stringifySam(records));
    const text = await samtools(["calmd", dir.at("in.sam"), dir.at("ref.fa")]);
    const theirs = await readText(text);
    assert.deepEqual(
      records.map((r) => countEdits(r, bases.get(r.contig))).map(({ nm, md }) => [nm, md]),
      theirs.map((r) => [r.tag("NM"), r.tag("MD")]),
    );

    await Deno.writeTextFile(dir.at("md.sam"), text);
    const column = (...values) => values.map((value) => value ?? "None").join(":");
    const lines = theirs.flatMap((r) => [
      [r.id, ...alignedBlocks(r).map(({ start, end }) => `${start}-${end}`)],
      alignedPairs(r, { referenceBases: true }).map((p) =>
        column(p.query, p.reference, p.referenceBase)
      ),
      alignedPairs(r, { alignedOnly: true }).map((p) => column(p.query, p.reference)),
    ]);
    assertSame(
      lines.map((line) => `${line.join(" ")}\n`).join(""),
      await python(PYSAM, dir.at("md.sam")),
    );
  });
}

/** Where the mate is unmapped, samtools writes `MC:Z:*` or keeps an old `MQ`. We have neither. */
function meaningOf(record) {
  const { MC, MQ, ...tags } = record.tags;
  return { ...record.toObject(), tags: record.isMateUnmapped ? tags : { ...tags, MC, MQ } };
}

for (
  const path of [
    `${ROOT}examples/aligned.bam`,
    `${HTSLIB}/xx#pair.sam`,
    `${HTSLIB}/xx#tlen.sam`,
    `${HTSLIB}/range.bam`,
    `${SAMTOOLS}/dat/mpileup.1.sam`,
    ...["2_isize_overflow", "3_reverse_read_pp_lt", "4_reverse_read_pp_equal", "5_ct"]
      .map((name) => `${SAMTOOLS}/fixmate/${name}.sam`),
  ]
) {
  Deno.test(`fixMates agrees with samtools fixmate on ${path.split("/").at(-1)}`, async () => {
    const sorted = await readText(await samtools(["sort", "-n", "-O", "sam", path]));
    // samtools passes over further records, and pairs by name alone, whatever the flags say.
    const pairs = [...Map.groupBy(sorted.filter((r) => r.isPrimary), (r) => r.id).values()]
      .filter((records) => records.length === 2 && records[1].isRead2).flat();
    assert.ok(pairs.length > 0);
    // samtools 1.16 scores 255 for each base that has no quality.
    const mateScore = pairs.every((r) => r.quality);
    const command = ["fixmate", ...mateScore ? ["-m"] : [], "-O", "sam", "-", "-"];
    for (const records of [pairs, await Array.fromAsync(clipSam(pairs, { fivePrime: 2 }))]) {
      const theirs = await readText(await samtools(command, stringifySam(records)));
      const ours = await Array.fromAsync(fixMates(records, { mateScore }));
      assert.equal(ours.length, theirs.length);
      ours.forEach((record, i) => assert.deepEqual(meaningOf(record), meaningOf(theirs[i])));
    }
  });
}
