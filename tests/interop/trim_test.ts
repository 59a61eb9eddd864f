// Needs Debian's cutadapt, fastp, seqkit, seqkit-examples and seqtk.

import assert from "node:assert/strict";
import { parseFastq, readFastq, stringifyFastq } from "../../fastq/mod.ts";
import { run, seqs, tempDir } from "../_support.ts";

const example = (name) => `/usr/share/doc/seqkit-examples/tests/${name}`;
const [SHORT, OLD, LONG, CDNA, RNA, FIRST, SECOND] = [
  "Illimina1.8.fq.gz",
  "Illimina1.5.fq",
  "nanopore.fq.gz",
  "pcs109_5k.fq.gz",
  "hairpin.fa.gz",
  "reads_1.fq.gz",
  "reads_2.fq.gz",
].map(example);

const CUTADAPT = "cutadapt --quiet --no-indels";
const FASTP = "fastp -A -Q -L -w 1 -j /dev/null -h /dev/null --dont_eval_duplication --stdout";
const ILLUMINA = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCA";
/** The primer at the 3' end of the cDNA reads, which have it with many errors. */
const PRIMER = "GAAGATAGAGCGACAGGCAAGT";

async function output(line, ...files) {
  const [program, ...args] = [...line.split(" "), ...files];
  const { code, stdout, stderr } = await (program === "seqs" ? seqs(args) : run(program, args));
  assert.equal(code, 0, stderr);
  if (program === "seqs") assert.match(stderr, /cut [1-9]/, "nothing was trimmed");
  return stdout;
}

/** Shows the first line that differs, and not megabytes. */
function assertAgree(ours, theirs) {
  const [actual, expected] = [ours.split("\n"), theirs.split("\n")];
  const line = expected.findIndex((text, i) => text !== actual[i]);
  assert.equal(actual[line], expected[line], `line ${line + 1}`);
  assert.equal(actual.length, expected.length);
}

for (
  const [ours, theirs, file] of [
    ["-q 20", `${CUTADAPT} -q 20`, SHORT],
    ["-q 35 --start-quality 33", `${CUTADAPT} -q 33,35`, SHORT],
    ["-q 12 --start-quality 10", `${CUTADAPT} -q 10,12`, LONG],
    ["--ns", `${CUTADAPT} --trim-n`, SHORT],
    ["--cut-start 100 --cut-end 300", `${CUTADAPT} -u 100 -u -300`, LONG],
    ["--length 75", `${CUTADAPT} -l 75`, SHORT],
    [`-a ${ILLUMINA}`, `${CUTADAPT} -a ${ILLUMINA}`, SHORT],
    [`-a ${PRIMER}`, `${CUTADAPT} -a ${PRIMER}`, CDNA],
    [
      `-a ${PRIMER} --mismatch-rate 0.25 --min-overlap 5`,
      `${CUTADAPT} -a ${PRIMER} -e 0.25 -O 5`,
      CDNA,
    ],
    ["-a GRTNNCAYGGWA --min-overlap 1", `${CUTADAPT} -a GRTNNCAYGGWA -O 1`, SHORT],
    ["-a GATTACAACT -a CCTGACGATT", `${CUTADAPT} -a GATTACAACT -a CCTGACGATT`, SHORT],
    ["-a AAAAAAAAAAAAAAAAAAAA", `${CUTADAPT} -a A{20}`, CDNA],
    [
      `--cut-end 2 -q 25 -a ${ILLUMINA} --length 140 --ns --min-length 135`,
      `${CUTADAPT} -u -2 -q 25 -a ${ILLUMINA} -l 140 --trim-n -m 135`,
      SHORT,
    ],
    ["--cut-start 5 --cut-end 12", "seqtk trimfq -b 5 -e 12", SHORT],
    ["--range 11-60", "seqkit subseq -r 11:60", SHORT],
    ["--range=-100:-3", "seqkit subseq -r -100:-3", SHORT],
    ["--range=5:-5 -w 60", "seqkit subseq -r 5:-5", RNA],
    ["--cut-start 3 --cut-end 4 --length 120", `${FASTP} -G -f 3 -t 4 -b 120 -i`, SHORT],
    ["--poly-g --min-tail 5", `${FASTP} -g --poly_g_min_len 5 -i`, SHORT],
  ]
) {
  Deno.test(`seqs trim ${ours} writes what ${theirs.split(" ")[0]} writes`, async () => {
    assertAgree(...await Promise.all([output(`seqs trim ${ours}`, file), output(theirs, file)]));
  });
}

Deno.test("seqs trim cuts and drops pairs as cutadapt does", async () => {
  using dir = tempDir();
  const [a, b, c, d] = ["a.fq", "b.fq", "c.fq", "d.fq"].map(dir.at);
  const both = "-q 30 -a GGATTAGATACCC -A TTACCGCGGCTGC";
  await output(
    `seqs trim ${both} --cut-start 2 --cut-start2 5 --min-length 215`,
    ...["-1", FIRST, "-2", SECOND, "-o", a, "-O", b],
  );
  await output(`${CUTADAPT} ${both} -u 2 -U 5 -m 215`, "-o", c, "-p", d, FIRST, SECOND);
  const { length } = parseFastq(Deno.readTextFileSync(a));
  assert.ok(length > 0 && length < 2500, `${length} of 2,500 pairs were kept`);
  assertAgree(Deno.readTextFileSync(a), Deno.readTextFileSync(c));
  assertAgree(Deno.readTextFileSync(b), Deno.readTextFileSync(d));
});

Deno.test("seqs trim --window-quality cuts as fastp --cut_right does", async () => {
  // fastp never looks at a read's last window, so it gets one more base to overlook.
  using dir = tempDir();
  const padded = (await Array.fromAsync(readFastq(SHORT))).map((read) => (
    { ...read, sequence: `${read.sequence}X`, quality: `${read.quality}I` }
  ));
  Deno.writeTextFileSync(dir.at("padded.fq"), stringifyFastq(padded));
  for (const [size, mean] of [[4, 20], [10, 30]]) {
    const theirs = await output(`${FASTP} -G -r -W ${size} -M ${mean} -i`, dir.at("padded.fq"));
    const ours = `seqs trim --window-size ${size} --window-quality ${mean} --min-length 1`;
    assertAgree(await output(ours, SHORT), theirs.replace(/X\n\+\n(.*)I\n/g, "\n+\n$1\n"));
  }
});

Deno.test("seqs trim --encoding phred64 cuts as cutadapt does, which drops the + title", async () => {
  const ours = await output("seqs trim -q 20 --encoding phred64", OLD);
  const theirs = await output(`${CUTADAPT} -q 20 --quality-base 64`, OLD);
  assert.deepEqual(parseFastq(ours), parseFastq(theirs));
});

Deno.test("seqs trim --poly-g cuts as fastp does", async () => {
  // These reads are from a four-colour instrument, so most of their last bases are made Gs.
  using dir = tempDir();
  const dark = (await Array.fromAsync(readFastq(SHORT))).map((read, i) => {
    const isDark = (at) => at >= 150 - i % 60 && read.quality[at] !== "A";
    return {
      ...read,
      sequence: read.sequence.replace(/./g, (base, at) => isDark(at) ? "G" : base),
    };
  });
  const path = dir.at("dark.fq");
  Deno.writeTextFileSync(path, stringifyFastq(dark));
  assertAgree(await output("seqs trim --poly-g", path), await output(`${FASTP} -g -i`, path));
});
