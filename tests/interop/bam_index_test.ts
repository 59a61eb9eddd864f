// Our BAM indexes and samtools' stand in for each other, on Debian's test data and on seeded reads.

import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { readBinningIndex } from "../../region/mod.ts";
import { indexBam, IndexedBam } from "../../sam/mod.ts";
import { run, tempDir } from "../_support.ts";
import { bamOf, dice, reblocked, samOf, sortedReads } from "../sam/_sorted.ts";
import { assertSame, output, samtools } from "./_peers.ts";

const HTSLIB = "/usr/share/htslib-test/test";
const FOLDERS = [HTSLIB, "/usr/share/samtools/test", "/usr/share/doc/seqkit-examples"];

const find = async (...words) =>
  (await output(run("find", [...FOLDERS, "(", ...words, ")"]))).trim().split("\n").sort();

function unpacked(path) {
  const bytes = Deno.readFileSync(path);
  return /\.ba[mi]\.gz$/.test(path) ? gunzipSync(bytes) : bytes;
}

/** Name, flag, contig and position tell records apart. */
const keysOf = (text) => text.replace(/^((?:[^\t]*\t){3}\d+).*$/gm, "$1");

async function ourKeys(reader) {
  let text = "";
  for await (const { id, flag, contig = "*", start } of reader) {
    text += `${id}\t${flag}\t${contig}\t${start + 1}\n`;
  }
  return text;
}

/** Regions at and around the edges of records, where an error of one would show. */
async function regionsFor(bam) {
  const records = (await Array.fromAsync(bam.query("."))).filter(({ contig }) => contig);
  const roll = dice(records.length + 1);
  return Array.from({ length: Math.min(40, 4 * records.length) }, () => {
    const { contig, start, end } = records[roll(records.length)];
    const [edge, size] = [(roll(2) ? start : end) + roll(3), roll(10 ** roll(6))];
    const [from, to] = (roll(2) ? [edge, edge + size] : [edge - size, edge]).map((at) =>
      Math.max(at, 1)
    );
    // With -M, samtools takes no braces.
    return `${contig}:${from}-${to}`;
  });
}

async function compare(path, dir, options, flags) {
  const [ours, theirs] = [dir.at("ours"), dir.at("theirs")];
  await samtools("index", ...flags, path, theirs);
  await indexBam(path, { ...options, index: ours });
  let regions, expected;
  for (const index of [theirs, ours]) {
    await using bam = await IndexedBam.open(path, { index, verify: true });
    regions ??= await regionsFor(bam);
    const view = async (index, ...flags) =>
      keysOf(
        await samtools("view", ...flags, "-X", path, index, ...regions, ...(flags[0] ? [] : ["*"])),
      );
    expected ??= [await view(theirs), regions[0] ? await view(theirs, "-M") : ""];
    assertSame(await ourKeys(bam.query([...regions, "*"], { separately: true })), expected[0]);
    assertSame(await ourKeys(bam.query(regions)), expected[1]);
    if (index === ours) assertSame(await view(ours), expected[0]);
    const { contigs, unplaced } = await bam.counts();
    assertSame(
      contigs.map((contig) => `${Object.values(contig).join("\t")}\n`).join("") +
        `*\t0\t0\t${unplaced}\n`,
      await samtools("idxstats", `${path}##idx##${index === ours ? theirs : ours}`),
    );
  }
}

Deno.test("indexBam and samtools index agree on every BAM of the test packages", async () => {
  using dir = tempDir();
  const path = dir.at("x.bam");
  let compared = 0;
  for (const original of await find("-name", "*.bam", "-o", "-name", "*.bam.gz")) {
    // These are damaged on purpose, in ways that samtools only warns of.
    if (/quickcheck\.bad/.test(original)) continue;
    Deno.writeFileSync(path, unpacked(original));
    try {
      if ((await run("samtools", ["index", path, dir.at("theirs")])).code !== 0) {
        await assert.rejects(indexBam(path, { index: dir.at("ours") }), { name: "ParseError" });
      } else if (compared++ % 3) await compare(path, dir, {}, []);
      else await compare(path, dir, { csi: true }, ["-c"]);
    } catch (cause) {
      throw new Error(original, { cause });
    }
  }
  assert.ok(compared >= 30, `${compared}`);
});

Deno.test("indexBam and samtools index agree on long contigs, odd blocks and other bins", async () => {
  using dir = tempDir();
  const long = 2 ** 31 - 300_000;
  const usual = await bamOf(samOf(sortedReads({ count: 20_000 }), 2_300_000));
  for (
    const [bytes, options, flags] of [
      [usual, {}, []],
      [usual, { minShift: 9 }, ["-m", "9"]],
      [await reblocked(usual, [7, 30_000, 9001]), {}, []],
      [await bamOf(samOf(sortedReads({ length: long }), 2 ** 31 - 1)), {}, ["-c"]],
    ]
  ) {
    Deno.writeFileSync(dir.at("x.bam"), bytes);
    await compare(dir.at("x.bam"), dir, options, flags);
  }
});

Deno.test("IndexedBam accepts the indexes that come with the test packages", async () => {
  let opened = 0;
  for (const index of await find("-regex", String.raw`.*\.bam\.\(bai\|csi\)\(\.gz\)?`)) {
    const name = index.replace(/\.(bai|csi)(\.gz)?$/, "");
    const path = [name, `${name}.gz`].find((path) => {
      try {
        return Deno.statSync(path);
      } catch {
        return false;
      }
    });
    if (!path) continue;
    const opening = IndexedBam.open(unpacked(path), { index, verify: true });
    // This one has the file end 17 bytes later than samtools finds it to.
    if (index.endsWith("11_target.bam.bai")) await assert.rejects(opening, { code: "stale-index" });
    else await (await opening).close();
    opened++;
  }
  assert.ok(opened >= 8, `${opened}`);
});

Deno.test("IndexedBam accepts indexes made while writing, and of joined files", async () => {
  using dir = tempDir();
  const reads = sortedReads({ count: 20_000 });
  const [a, b, x] = ["a.bam", "b.bam", "x.bam"].map(dir.at);
  Deno.writeFileSync(a, await bamOf(samOf(reads.slice(0, 9000), 2_300_000)));
  Deno.writeFileSync(b, await bamOf(samOf(reads.slice(9000), 2_300_000)));
  await samtools("cat", "-o", x, a, b);
  await compare(x, dir, {}, []);
  for (const [from, count] of [[a, 9000], [x, reads.length]]) {
    for (const [threads, index] of [["0", `${b}.csi`], ["2", `${b}.csi`], ["2", `${b}.bai`]]) {
      await samtools("view", "-@", threads, "--write-index", "-o", `${b}##idx##${index}`, from);
      await using bam = await IndexedBam.open(b, { index, verify: true });
      assert.equal((await Array.fromAsync(bam.query("."))).length, count);
    }
  }
});

Deno.test("readBinningIndex reads the indexes of tabix and bcftools", async () => {
  const [tbi, csi, bcf] = await Promise.all(
    ["vcf.gz.tbi", "vcf.gz.csi", "bcf.csi"].map((end) =>
      readBinningIndex(`${HTSLIB}/index.${end}`)
    ),
  );
  const counts = (index) =>
    Array.from({ length: index.size }, (_, i) => index.summary(i).mapped).filter(Boolean);
  const lines = Deno.readTextFileSync(`${HTSLIB}/index.vcf`).match(/^[^#\s]\S*/gm);
  const expected = [...Map.groupBy(lines, String).values()].map(({ length }) => length);
  assert.deepEqual([tbi, csi, bcf].map(counts), [expected, expected, expected]);
  assert.deepEqual(tbi.auxiliary, csi.auxiliary);
});
