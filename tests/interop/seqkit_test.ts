// Needs Debian's seqkit, seqkit-examples, seqtk and python3-biopython.

import assert from "node:assert/strict";
import { run, seqs } from "../_support.ts";
import { assertSame, output, python } from "./_peers.ts";

const example = (name) => `/usr/share/doc/seqkit-examples/tests/${name}`;
const [SHORT, LONG, RNA, DNA, PROTEIN] = [
  "Illimina1.8.fq.gz",
  "nanopore.fq.gz",
  "hairpin.fa.gz",
  "SIRV_150601a.fasta.gz",
  "titin.fas.gz",
].map(example);

function rowOf(tsv) {
  const [header, row] = tsv.split("\n").map((line) => line.split("\t"));
  return Object.fromEntries(header.map((name, i) => [name, row[i]]));
}

for (
  const [ours, theirs, file] of [
    ["convert --to fasta", "seqkit fq2fa", SHORT],
    ["convert --to fasta", "seqtk seq -A", LONG],
    ["convert --to fasta -w 33", "seqkit seq -w 33", RNA],
    ["revcomp", "seqtk seq -r", SHORT],
    ["revcomp", "seqkit seq -r -p -t dna", LONG],
    ["revcomp -w 60", "seqkit seq -r -p -t rna", RNA],
    ["revcomp -w 0", "seqtk seq -r", DNA],
    ["head -n 4321", "seqkit head -n 4321", SHORT],
    ["head -n 3 -w 60", "seqkit head -n 3", DNA],
    ["filter --min-length 500", "seqtk seq -L 500", LONG],
    ["filter --min-length 80 --max-length 90 -w 60", "seqkit seq -m 80 -M 90", RNA],
    ["filter --min-quality 30", "seqkit seq -Q 30", SHORT],
    ["filter --min-quality 9.5", "seqkit seq -Q 9.5", LONG],
    ["filter --motif GGATNCA", "seqkit grep -s -d -p GGATNCA", LONG],
    ["filter --name ^hsa- -w 60", "seqkit grep -r -p ^hsa-", RNA],
    ["filter --casava-pass", "seqkit grep -n -r -v -p :Y:", SHORT],
  ]
) {
  Deno.test(`seqs ${ours} writes what ${theirs} writes`, async () => {
    const [program, ...args] = theirs.split(" ");
    const expected = await output(run(program, [...args, file]));
    assertSame(await output(seqs([...ours.split(" "), file])), expected);
  });
}

const OPEN = `
import gzip, sys, numpy
from Bio import SeqIO
records = list(SeqIO.parse(gzip.open(sys.argv[1], "rt"), sys.argv[2]))
`;

const FIGURES = `${OPEN}
lengths = sorted(map(len, records))
half = (len(lengths) + 1) // 2
l50 = 1 + numpy.searchsorted(numpy.cumsum(lengths[::-1]), sum(lengths) / 2)
scores = numpy.array([q for r in records for q in r.letter_annotations.get("phred_quality", [])])
quality = -10 * numpy.log10(numpy.mean(10 ** (-scores / 10))) if len(scores) else 0
print("Q1", "Q2", "Q3", "N50_num", "AvgQual", "sum_n", sep="\\t")
print(*(numpy.median(part) for part in (lengths[:half], lengths, lengths[-half:])), l50,
      "%.2f" % quality, sum(r.seq.upper().count(sys.argv[3]) for r in records), sep="\\t")
`;

for (const file of [SHORT, LONG, RNA, DNA, PROTEIN]) {
  Deno.test(`seqs stats agrees with seqkit and Biopython on ${file.split("/").pop()}`, async () => {
    const ours = rowOf(await output(seqs(["stats", "--tsv", file])));
    // seqkit 2.3.1 gets quartiles wrong and lacks three columns: those come from Biopython.
    const expected = {
      ...rowOf(await output(run("seqkit", ["stats", "-a", "-T", file]))),
      ...rowOf(
        await python(FIGURES, file, ours.format.toLowerCase(), file === PROTEIN ? "X" : "N"),
      ),
    };
    // It also counts glycine and cysteine as GC.
    if (file === PROTEIN) expected["GC(%)"] = "0";
    const value = (text) => isNaN(text) ? text : Number(text);
    assert.equal(Object.keys(expected).length, 19);
    for (const name in expected) assert.equal(value(ours[name]), value(expected[name]), name);
  });
}

Deno.test("seqs filter and revcomp write what a Biopython script writes", async () => {
  const script = `${OPEN}
for r in records:
    scores = r.letter_annotations["phred_quality"]
    if sum(scores) >= 35 * len(r) and r.seq.count("G") + r.seq.count("C") >= len(r) / 2:
        sys.stdout.write(r.reverse_complement(id=True, description=True).format("fastq"))
`;
  const flags = ["--min-quality", "35", "--arithmetic", "--min-gc", "50"];
  const stdin = await output(seqs(["filter", ...flags, SHORT]));
  assertSame(await output(seqs(["revcomp"], { stdin })), await python(script, SHORT, "fastq"));
});
