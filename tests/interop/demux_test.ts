// Needs Debian's cutadapt and seqkit-examples.

import assert from "node:assert/strict";
import { readFastq } from "../../fastq/mod.ts";
import { run, seqs, tempDir } from "../_support.ts";

const [SHORT, FIRST, SECOND] = ["Illimina1.8.fq.gz", "reads_1.fq.gz", "reads_2.fq.gz"]
  .map((name) => `/usr/share/doc/seqkit-examples/tests/${name}`);

/** Up to 12 of the commonest starts of the reads, far enough apart to serve as barcodes. */
async function commonStarts(file, length, mismatches) {
  const starts = (await Array.fromAsync(readFastq(file), (read) => read.sequence.slice(0, length)))
    .filter((start) => !start.includes("N"));
  const chosen = [];
  for (
    const [start] of [...Map.groupBy(starts, String)].sort((a, b) => b[1].length - a[1].length)
  ) {
    const isApart = (other) =>
      [...other].filter((base, i) => base !== start[i]).length > 2 * mismatches;
    if (chosen.length < 12 && chosen.every(isApart)) chosen.push(start);
  }
  return chosen;
}

for (
  const [files, length, mismatches] of [[[SHORT], 4, 0], [[SHORT], 6, 1], [[SHORT], 10, 2], [
    [FIRST, SECOND],
    12,
    1,
  ]]
) {
  Deno.test(`seqs demux writes what cutadapt writes: ${files.length} files, ${mismatches} in ${length} bases`, async () => {
    using ours = tempDir();
    using theirs = tempDir();
    using inputs = tempDir();
    const sheet = inputs.at("barcodes.fa");
    const barcodes = await commonStarts(files[0], length, mismatches);
    Deno.writeTextFileSync(sheet, barcodes.map((bases, i) => `>s${i}\n^${bases}\n`).join(""));
    const paired = files.length > 1;
    const results = await Promise.all([
      seqs([
        ...`demux --inline --json --unmatched-name unknown --mismatches ${mismatches}`.split(" "),
        ...["--barcodes", sheet, "-o", ours.at("{sample}_{read}.fq")],
        ...paired ? ["-1", files[0], "-2", files[1]] : files,
      ]),
      run("cutadapt", [
        ...`--quiet --no-indels --no-index -e ${mismatches}`.split(" "),
        ...["-g", `file:${sheet}`, "-o", theirs.at("{name}_R1.fq")],
        ...paired ? ["-p", theirs.at("{name}_R2.fq")] : [],
        ...files,
      ]),
    ]);
    for (const { code, stderr } of results) assert.equal(code, 0, stderr);
    const { samples } = JSON.parse(results[0].stdout);
    assert.equal(samples.some(({ reads, exact }) => reads > exact), mismatches > 0);
    assert.deepEqual(ours.names(), theirs.names());
    for (const name of theirs.names()) {
      assert.ok(
        Deno.readTextFileSync(ours.at(name)) === Deno.readTextFileSync(theirs.at(name)),
        name,
      );
    }
  });
}
