// samtools reads our CRAM to the records that went in, with a reference and without.

import assert from "node:assert/strict";
import { IndexedFasta } from "../../fasta/mod.ts";
import { readSam, writeSam } from "../../sam/mod.ts";
import { ROOT, run, tempDir } from "../_support.ts";
import { dice } from "../sam/_sorted.ts";
import { asKept, simulate } from "../sam/_cram_reads.ts";
import { samtools, viewCram } from "./_cram.ts";
import { assertSame, output } from "./_peers.ts";

const find = async (folder, pattern) =>
  (await output(run("find", [folder, "-type", "f", "-regex", pattern]))).trim().split("\n").sort();

/** Checks the records, and that there is a warning exactly if one of them changes. */
async function assertKept(dir, path, text, reference) {
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  await writeSam(dir.at("ours.cram"), readSam(path), { reference, onWarning });
  assertSame(await viewCram(dir, reference, dir.at("ours.cram")), asKept(text));
  assert.equal(warnings.length > 0, asKept(text) !== text, `${warnings}`);
}

/** Copies a folder's FASTA files, since samtools writes an index beside each. */
async function referencesIn(folder, dir) {
  const references = [];
  for (const path of await find(folder, String.raw`.*\.fa`)) {
    const copy = dir.at(`${references.length}.fa`);
    Deno.copyFileSync(path, copy);
    await using fasta = await IndexedFasta.open(copy).catch(() => undefined);
    if (fasta) references.push({ path: copy, dictionary: fasta.dictionary });
  }
  return references;
}

/** The real reference, or else any bases. The MD5s that these headers state are of whole genomes. */
function referenceFor({ contigs }, references, dir) {
  if (contigs.length === 0 || contigs.some(({ md5 }) => md5)) return;
  const fits = ({ dictionary }) =>
    contigs.every(({ name, length }) => dictionary.get(name)?.length === length);
  const real = references.find(fits);
  if (real) return real.path;
  if (contigs.reduce((sum, { length }) => sum + length, 0) > 3e6) return;
  const roll = dice(7), path = `${Deno.makeTempDirSync({ dir: dir.path })}/made.fa`;
  const unit = Array.from({ length: 997 }, () => "ACGTACGTacgtNR"[roll(14)]).join("");
  const records = contigs.map(({ name, length }) => `>${name}\n${"".padEnd(length, unit)}\n`);
  Deno.writeTextFileSync(path, records.join(""));
  return path;
}

for (
  const [folder, least, leastWithReference] of [
    [`${ROOT}../shared/conformance/hts-specs/sam/passed`, 82, 30],
    ["/usr/share/htslib-test", 90, 50],
    ["/usr/share/samtools/test", 180, 105],
  ]
) {
  Deno.test(`samtools reads our CRAM: ${folder.split(/share.?\//)[1]}`, async () => {
    using dir = tempDir();
    const references = folder.startsWith("/usr") ? await referencesIn(folder, dir) : [];
    let [without, against] = [0, 0];
    for (const path of await find(folder, String.raw`.*\.[sb]am`)) {
      const { code, stdout } = await run("samtools", ["view", path]);
      // What BAM cannot hold either is the matter of sam_test.ts.
      const reader = readSam(path);
      if (code !== 0 || !await Array.fromAsync(reader).catch(() => false)) continue;
      try {
        await assertKept(dir, path, stdout);
        without++;
        const reference = referenceFor((await reader.header()).dictionary, references, dir);
        if (reference) await assertKept(dir, path, stdout, reference).then(() => against++);
      } catch (cause) {
        throw new Error(path, { cause });
      }
    }
    assert.ok(without >= least && against >= leastWithReference, `${without}, ${against}`);
  });
}

Deno.test("samtools reads our CRAM of long reads", async () => {
  using dir = tempDir();
  const folder = "/usr/share/doc/seqkit-examples";
  const [path, reference] = [dir.at("reads"), dir.at("ref.fa")];
  const unzip = async (from, to) => Deno.writeFile(to, (await run("gzip", ["-dc", from])).bytes);
  await unzip(`${folder}/tests/SIRV_150601a.fasta.gz`, reference);
  await using fasta = await IndexedFasta.open(reference);
  let against = 0;
  for (const packed of await find(folder, String.raw`.*\.[sb]am\.gz`)) {
    await unzip(packed, path);
    const text = await samtools(dir, "view", path);
    await assertKept(dir, path, text);
    await using reader = readSam(path);
    if (!fasta.dictionary.has((await reader.header()).dictionary.get(0).name)) continue;
    await assertKept(dir, path, text, reference);
    against++;
  }
  assert.ok(against > 0);
});

for (const order of ["coordinate", "name"]) {
  Deno.test(`samtools reads many slices of pairs in ${order} order`, async () => {
    using dir = tempDir();
    const { fasta, header, body } = simulate({ pairs: 12_000, order });
    Deno.writeTextFileSync(dir.at("ref.fa"), fasta);
    Deno.writeTextFileSync(dir.at("in.sam"), header + body);
    await assertKept(dir, dir.at("in.sam"), body);
    await assertKept(dir, dir.at("in.sam"), body, dir.at("ref.fa"));

    const sums = (text) => text.match(/M5:\w+/g);
    const theirs = sums(await samtools(dir, "dict", dir.at("ref.fa")));
    assert.deepEqual(
      sums(await viewCram(dir, dir.at("ref.fa"), "-H", dir.at("ours.cram"))),
      theirs,
    );
    if (order === "name") return;
    Deno.writeTextFileSync(dir.at("other.fa"), fasta.replaceAll("ACGT", "ACCT"));
    await assert.rejects(viewCram(dir, dir.at("other.fa"), dir.at("ours.cram")), /MD5/);
  });
}

Deno.test("samtools reads our CRAM of over 65,535 CIGAR operations", async () => {
  using dir = tempDir();
  const fields = ["r", 0, "c", 1, 9, "1M1I".repeat(40_000), "*", 0, 0, "AC".repeat(40_000), "*"];
  const line = `${fields.join("\t")}\tNM:i:3\n`;
  Deno.writeTextFileSync(dir.at("long.sam"), `@SQ\tSN:c\tLN:99999\n${line}`);
  await assertKept(dir, dir.at("long.sam"), line);
});
