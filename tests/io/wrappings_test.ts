/** What may lie around the data is dealt with in one place, and so alike for every format. */

import * as bio from "@seqs/bio";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { tempDir } from "../_support.ts";

const lines = (records) => Array.fromAsync(records, (record) => JSON.stringify(record));
const query = (file) => lines(file.query("chr1"));
const bases = (file) => file.sequence("chr1");

const FORMATS = {
  "x.fa.gz": ["genome.fa", bio.readFasta, bio.writeFasta, bio.indexFasta, bio.IndexedFasta, bases],
  "x.bam": ["aligned.bam", bio.readSam, bio.writeSam, bio.indexBam, bio.IndexedBam],
  "x.vcf.gz": ["variants.vcf.gz", bio.readVcf, bio.writeVcf, bio.indexVcf, bio.IndexedVcf],
  "x.bcf": ["variants.vcf.gz", bio.readVcf, bio.writeVcf, bio.indexVcf, bio.IndexedVcf],
  "x.bed.gz": ["targets.bed", bio.readBed, bio.writeBed, bio.indexTabix, bio.IndexedTabix],
  "x.gff3.gz": ["genes.gff3", bio.readGff, bio.writeGff, bio.indexTabix, bio.IndexedTabix],
};

for (const [name, [example, read, write, index, Indexed, get = query]] of Object.entries(FORMATS)) {
  Deno.test(`${name} is read, but not indexed, when it is compressed again`, async () => {
    using dir = tempDir();
    const path = dir.at(name);
    await write(path, read(`examples/${example}`));
    const [once, expected] = [Deno.readFileSync(path), await lines(read(path))];
    const blocks = await new Response(
      new Blob([once]).stream().pipeThrough(new bio.CompressStream()),
    ).bytes();
    for (const twice of [gzipSync(once), blocks]) {
      Deno.writeFileSync(path, twice);
      assert.deepEqual(await lines(read(path)), expected);
      await assert.rejects(index(path), { code: "not-bgzf" });
    }
    await assert.rejects(lines(read(gzipSync(blocks))), { code: "wrong-format" });
    await assert.rejects(lines(read(gzipSync(once.subarray(0, -40)))), { code: "truncated" });
  });

  Deno.test(`${name} is indexed and queried with a warning when stray bytes follow it`, async () => {
    using dir = tempDir();
    const path = dir.at(name);
    await write(path, read(`examples/${example}`));
    const clean = Deno.readFileSync(path);
    const attempt = async (tail) => {
      Deno.writeFileSync(path, Buffer.concat([clean, Buffer.from(tail)]));
      await index(path);
      const warnings = new Set();
      const onWarning = ({ code, byteOffset }) => warnings.add(`${code} ${byteOffset}`);
      await using file = await Indexed.open(path, { onWarning });
      return [await get(file), ...warnings];
    };
    const [expected] = await attempt("");
    assert.ok(expected.length > 0);
    assert.deepEqual(await attempt("\0\0\0"), [expected]);
    for (const tail of ["\n", "\0</html>\n"]) {
      assert.deepEqual(await attempt(tail), [expected, `trailing-bytes ${clean.length}`]);
    }
    await assert.rejects(attempt(clean.subarray(0, 30)), bio.ParseError);
  });
}
