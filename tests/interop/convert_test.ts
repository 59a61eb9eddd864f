// Needs the OBF suite, and Debian's seqkit, seqkit-examples, seqtk and python3-biopython.

import assert from "node:assert/strict";
import { readFasta, readQual, writeQual } from "../../fasta/mod.ts";
import {
  detectEncoding,
  parseReadName,
  readFastq,
  stringifyReadName,
  writeFastq,
} from "../../fastq/mod.ts";
import { readFastx, tabulate, toFastq, writeColumns } from "../../fastx/mod.ts";
import { decode, ROOT, run, seqs } from "../_support.ts";
import { written } from "../fastq/_ways.ts";
import { assertSame, output, python } from "./_peers.ts";

const SUITE = `${ROOT}../shared/conformance/obf-fastq`;
const ENCODINGS = { sanger: "phred33", illumina: "phred64", solexa: "solexa" };
const [OLD, SHORT, LONG, RNA] = [
  "Illimina1.5.fq",
  "reads_1.fq.gz",
  "pcs109_5k.fq.gz",
  "mature.fa.gz",
]
  .map((name) => `/usr/share/doc/seqkit-examples/tests/${name}`);

const textOf = async (write, ...args) => decode(await written((to) => write(to, ...args)));
const cellsOf = (tsv) => tsv.trimEnd().split("\n").map((line) => line.split("\t"));

async function assertFigures(path, scales, tsv, tolerance) {
  const rows = await Array.fromAsync(tabulate(readFastx(path), Object.keys(scales)));
  const expected = cellsOf(tsv);
  assert.equal(rows.length, expected.length);
  rows.forEach((row, i) =>
    Object.entries(scales).forEach(([column, scale], k) => {
      const [ours, theirs] = [row[column] * scale, Number(expected[i][k])];
      assert.ok(Math.abs(ours - theirs) <= tolerance, `${column} ${i}: ${ours}, not ${theirs}`);
    })
  );
}

Deno.test("toFastq() gives the 21 OBF conversions byte for byte", async () => {
  let done = 0;
  for (const { name } of Deno.readDirSync(SUITE)) {
    const [, stem, from] = /^(.+)_original_(.+)\.fastq$/.exec(name) ?? [];
    for (const [to, toEncoding] of stem ? Object.entries(ENCODINGS) : []) {
      const options = { fromEncoding: ENCODINGS[from], toEncoding, barePlus: true };
      const ours = await textOf(writeFastq, toFastq(readFastq(`${SUITE}/${name}`), options));
      assert.equal(ours, Deno.readTextFileSync(`${SUITE}/${stem}_as_${to}.fastq`), `${stem} ${to}`);
      done++;
    }
  }
  assert.equal(done, 21);
});

Deno.test("the OBF example goes from FASTA and QUAL to FASTQ, and back", async () => {
  const [fasta, qual, fastq] = ["fasta", "qual", "fastq"].map((end) => `${SUITE}/example.${end}`);
  const joined = toFastq(readFasta(fasta), { qual: readQual(qual) });
  assert.equal(await textOf(writeFastq, joined), Deno.readTextFileSync(fastq));
  assert.equal(await textOf(writeQual, readFastq(fastq)), Deno.readTextFileSync(qual));
});

Deno.test("seqs convert reads Phred+64 as seqtk does", async () => {
  assert.equal(detectEncoding(await Array.fromAsync(readFastq(OLD))), "phred64");
  const words = "convert --to fastq --from-encoding phred64 --bare-plus".split(" ");
  assertSame(
    await output(seqs([...words, OLD])),
    await output(run("seqtk", ["seq", "-Q64", "-V", OLD])),
  );
});

Deno.test("real reads are converted as Biopython converts them", async () => {
  const script = `
import gzip, sys
from Bio import SeqIO
SeqIO.convert(gzip.open(sys.argv[1], "rt"), "fastq", sys.stdout, sys.argv[2])`;
  for (const [toEncoding, format] of [["phred64", "illumina"], ["solexa", "solexa"]]) {
    const ours = await textOf(writeFastq, toFastq(readFastq(SHORT), { toEncoding }));
    assertSame(ours, await python(script, SHORT, `fastq-${format}`));
  }
  const [ours, theirs] = [
    await textOf(writeQual, readFastq(SHORT)),
    await python(script, SHORT, "qual"),
  ];
  const scoresOf = (text) => Array.fromAsync(readQual(new Blob([text])));
  assert.deepEqual(await scoresOf(ours), await scoresOf(theirs));
});

Deno.test("writeColumns() and tabulate() agree with seqkit fx2tab", async () => {
  const seqkit = (flags, path) => output(run("seqkit", ["fx2tab", ...flags.split(" "), path]));
  const options = { columns: ["id", "sequence", "quality"], omitHeader: true };
  for (const path of [SHORT, LONG, RNA]) {
    assertSame(await textOf(writeColumns, readFastx(path), options), await seqkit("-i", path));
  }
  for (const path of [SHORT, LONG]) {
    const tsv = (await seqkit("-n -i -l -g -C N -B AT -q", path)).replace(/^[^\t]*\t/gm, "");
    const scales = { length: 1, gc: 100, "count:N": 1, at: 100, meanQuality: 1 };
    await assertFigures(path, scales, tsv, 0.00501);
  }
});

Deno.test("tabulate() gives the figures that Python works out from Biopython's scores", async () => {
  const script = `
import gzip, sys, statistics as s
from Bio import SeqIO
for read in SeqIO.parse(gzip.open(sys.argv[1], "rt"), "fastq"):
    q = read.letter_annotations["phred_quality"]
    errors = sum(10 ** (-n / 10) for n in q)
    print(min(q), max(q), s.fmean(q), s.median(q), s.variance(q), errors, sep="\\t")`;
  const columns = "minScore maxScore meanScore medianScore scoreVariance expectedErrors".split(" ");
  const scales = Object.fromEntries(columns.map((name) => [name, 1]));
  await assertFigures(SHORT, scales, await python(script, SHORT), 1e-9);
});

Deno.test("real names are recognised, and written again as they were", async () => {
  for (const [path, format] of [[OLD, "illumina"], [SHORT, "casava"], [LONG, "nanopore"]]) {
    for (const header of (await output(run("seqkit", ["seq", "-n", path]))).trimEnd().split("\n")) {
      const name = parseReadName(header);
      assert.deepEqual([name.format, stringifyReadName(name)], [format, header]);
    }
  }
});
