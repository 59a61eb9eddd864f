// Needs Debian's bedtools, ragout-examples, seqkit, seqkit-examples and seqtk.

import assert from "node:assert/strict";
import { readFastx, writeFastx } from "../../fastx/mod.ts";
import { run, seqs, tempDir } from "../_support.ts";
import { assertSame, output } from "./_peers.ts";

const example = (name) => `/usr/share/doc/seqkit-examples/tests/${name}`;
const [SHORT, RNA, FIRST, SECOND] = [
  "Illimina1.8.fq.gz",
  "hairpin.fa.gz",
  "reads_1.fq.gz",
  "reads_2.fq.gz",
].map(example);
const GENOME = "/usr/share/doc/ragout/examples/V.Cholerae/references/H1.fasta.gz";

function printed(line) {
  const [program, ...args] = line.split(" ");
  return output(program === "seqs" ? seqs(args) : run(program, args));
}

for (
  const [file, ours, theirs] of [
    [RNA, "edit --dna --lower --drop-description -w 70", "seqkit seq --rna2dna -l -i -w 70"],
    [GENOME, "edit --rna --gap-letters A -w 60", "seqkit seq --dna2rna -g -G A"],
    [SHORT, "edit --gap-letters N", "seqkit seq -g -G N"],
    [SHORT, "edit --rename r{n}", "seqkit replace -p ^\\S+ -r r{nr}"],
    [
      RNA,
      "edit --pattern (\\w+)-(\\w+) --replacement $2:$1",
      "seqkit replace -p (\\w+)-(\\w+) -r $2:$1",
    ],
    [SHORT, "mask -q 20", "seqtk seq -q 20 -n N"],
    [SHORT, "mask -q 30 --soft", "seqtk seq -q 30"],
  ]
) {
  Deno.test(`seqs ${ours} agrees with ${theirs}`, async () => {
    assertSame(await printed(`seqs ${ours} ${file}`), await printed(`${theirs} ${file}`));
  });
}

Deno.test("seqs split -k agrees with seqkit sliding", async () => {
  for (const [file, size, step] of [[GENOME, 10_000, 8000], [SHORT, 60, 45]]) {
    const ours = await printed(
      `seqs split -k ${size} --overlap ${size - step} --drop-short -w 0 ${file}`,
    );
    const theirs = await printed(`seqkit sliding -W ${size} -s ${step} -w 0 ${file}`);
    assertSame(ours.replace(/ .*/g, ""), theirs.replaceAll("_sliding:", ":"));
  }
});

for (
  const [ours, theirs] of [
    [`-n 3 -1 ${FIRST} -2 ${SECOND} -o @/{read}.{part}`, `-p 3 -1 ${FIRST} -2 ${SECOND}`],
    [`--records 3000 ${SHORT} -o @`, `-s 3000 ${SHORT}`],
    [`--bases 1000000 ${RNA} -o @`, `-l 1000000 ${RNA}`],
  ]
) {
  Deno.test(`seqs split ${ours.split(" ")[0]} makes the parts of seqkit split2`, async () => {
    using a = tempDir();
    using b = tempDir();
    await printed(`seqs split ${ours.replace("@", a.path)}`);
    assert.equal((await run("seqkit", `split2 ${theirs} -O ${b.path}`.split(" "))).code, 0);
    const parts = (dir) =>
      Promise.all(dir.names().map((n) => Array.fromAsync(readFastx(dir.at(n)))));
    assert.ok(a.names().length > 2);
    assert.deepEqual(await parts(a), await parts(b));
  });
}

Deno.test("seqs mask agrees with bedtools maskfasta, seqtk and seqkit locate", async () => {
  using dir = tempDir();
  const [fasta, bed, soft] = ["g.fa", "m.bed", "soft.fa"].map(dir.at);
  const genome = await Array.fromAsync(readFastx(GENOME));
  await writeFastx(fasta, genome.map(({ id, sequence }) => ({ id, sequence })), { lineWidth: 60 });
  let state = 1;
  const next = (below) => (state = state * 48271 % 2147483647) % below;
  const lines = Array.from({ length: 2000 }, () => {
    const { id, sequence } = genome[next(genome.length)];
    const start = next(sequence.length);
    return `${id}\t${start}\t${Math.min(start + 1 + next(2000), sequence.length)}\n`;
  });
  Deno.writeTextFileSync(bed, lines.join(""));
  const bedtools = (flags) =>
    printed(`bedtools maskfasta -fi ${fasta} -bed ${bed} -fo /dev/stdout ${flags}`);
  const ours = (flags) => printed(`seqs mask ${flags} ${fasta}`);

  assertSame(await ours(`--bed ${bed} --letter X`), await bedtools("-mc X"));
  Deno.writeTextFileSync(soft, await ours(`--bed ${bed} --soft`));
  assertSame(Deno.readTextFileSync(soft), await bedtools("-soft"));
  assertSame(await printed(`seqs mask --lower-case ${soft}`), await bedtools("-mc N"));
  assertSame(
    await ours(`--bed ${bed} --outside`),
    await printed(`seqtk seq -l 60 -M ${bed} -c -n N ${fasta}`),
  );
  Deno.writeTextFileSync(bed, await printed(`seqkit locate -d -p GGYRCA --bed ${fasta}`));
  assertSame(await ours("--motif GGYRCA"), await bedtools("-mc N"));
});
