import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { ParseError } from "../../io/mod.ts";
import { BamAccess } from "../../sam/_bam_access.ts";
import { BgzfAccess } from "../../io/bgzf_access.ts";
import { RandomAccess } from "../../io/random_access.ts";
import { ParsedIndex } from "../../region/binning_index.ts";
import { buildBamIndex, indexBam, IndexedBam, stringifySam, writeSam } from "../../sam/mod.ts";
import { chunked, encode, outcome, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";
import * as sorted from "./_sorted.ts";

const { bamOf, bgzfOf, dice, idsOf, overlapping, reblocked, samOf, someRegion, sortedReads } =
  sorted;

const READS = sortedReads();
const BAM = await bamOf(samOf(READS));
const INDEX = await buildBamIndex(BAM);
const UNPLACED = ["u0", "u1", "u2", "u3", "u4"];

Deno.test("IndexedBam.query gives what a scan does, however the blocks are cut", async () => {
  const roll = dice(5);
  for (
    const [bytes, options] of [
      [BAM, {}],
      [await reblocked(BAM, [3, 2500, 40, 9000]), { csi: true }],
      [await reblocked(BAM, [4001], true), { minShift: 10 }],
    ]
  ) {
    const index = await buildBamIndex(chunked(bytes, [1, 700, 30_000]), options);
    await using bam = await IndexedBam.open(bytes, { index, cacheBytes: 100_000 });
    for (let i = 0; i < 120; i++) {
      const regions = Array.from({ length: i % 2 ? 1 : roll(12) }, () => someRegion(roll));
      assert.deepEqual(await idsOf(bam.query(regions)), overlapping(READS, regions));
    }
    const tiles = Array.from(
      { length: 400 },
      (_, i) => ({ contig: "a", start: 900 * i, end: 900 * i + 500 }),
    );
    assert.deepEqual(await idsOf(bam.query(tiles)), overlapping(READS, tiles));
    assert.deepEqual(await idsOf(bam.unplaced()), UNPLACED);
    assert.deepEqual(await idsOf(bam.query(".")), READS.map(({ id }) => id));
  }
});

Deno.test("IndexedBam.query passes over an unknown contig only if it is allowed to", async () => {
  await using bam = await IndexedBam.open("examples/aligned.bam");
  const known = await idsOf(bam.query(["chr1:1-500", "*"]));
  const regions = ["chr9", "chr1:1-500", { contig: "chr8" }, "*"];
  assert.ok(known.length > 0);
  assert.deepEqual(await idsOf(bam.query(regions, { allowUnknownContigs: true })), known);
  assert.throws(() => bam.query(regions), /chr9/);
});

Deno.test("IndexedBam.query takes strings, and answers regions separately if asked", async () => {
  const line = (id, start) => `${id}\t0\tc\t${start}\t0\t10M\t*\t0\t0\t*\t*\n`;
  const text = `@SQ\tSN:c\tLN:50\n${line("x", 1)}${line("y", 11)}${line("past", 60)}`;
  await using bam = await IndexedBam.open(await bamOf(text));
  for (
    const [regions, ids, options] of [
      ["c:10-10", "x"],
      ["c:10-11", "x y"],
      ["c:21-50", ""],
      ["c:21", "past"],
      ["c", "x y past"],
      [{ contig: "c", start: 5, end: 5 }, ""],
      [[], ""],
      [new Set(["c:11-12", "c:1-15"]), "x y"],
      [["c:11-12", "c:1-15"], "y x y", { separately: true }],
    ]
  ) assert.equal((await idsOf(bam.query(regions, options))).join(" "), ids);
  assert.throws(() => bam.query("chrc"), { name: "RangeError", message: /Did you mean "c"/ });
  assert.throws(() => bam.query("c", 1, 5), TypeError);
  assert.throws(() => bam.query(), TypeError);
  assert.equal(stringifySam(await Array.fromAsync(bam.query("c"))), text);
  using dir = tempDir();
  await writeSam(dir.at("none.sam"), bam.query("c:30-40"));
  assert.equal(Deno.readTextFileSync(dir.at("none.sam")), "@SQ\tSN:c\tLN:50\n");
});

Deno.test("IndexedBam reads every kind of source, with many queries at once", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir.at("x.bam"), BAM);
  await indexBam(dir.at("x.bam"));
  await using server = serveFiles({ "x.bam": BAM, "x.bai": INDEX.bytes, "bare.bam": BAM });
  let closed = 0;
  const readAt = (at, length) => Promise.resolve(BAM.slice(at, at + length));
  const own = { size: BAM.length, readAt, close: () => closed++ };
  const roll = dice(9);
  const regions = Array.from({ length: 30 }, () => someRegion(roll));
  for (
    const [source, options] of [
      [dir.at("x.bam")],
      [new Blob([BAM])],
      [BAM.buffer, { index: new Blob([INDEX.bytes]) }],
      [server.url("x.bam")],
      [server.url("bare.bam"), { buildIndex: true }],
      [own, { index: INDEX, cacheBytes: 0 }],
    ]
  ) {
    await using bam = await IndexedBam.open(source, options);
    assert.deepEqual(
      await Promise.all(regions.map((region) => idsOf(bam.query(region)))),
      regions.map((region) => overlapping(READS, [region])),
    );
  }
  await assert.rejects(IndexedBam.open(server.url("bare.bam")), { code: "missing-index" });
  await assert.rejects(IndexedBam.open(own), { code: "missing-index" });
  assert.equal(closed, 2);
});

Deno.test("IndexedBam fetches little of a remote file", async () => {
  const reads = sortedReads({ count: 40_000 }).filter(({ cigar }) => !cigar.includes("N"));
  const bytes = await bamOf(samOf(reads));
  const files = { "x.bam": bytes, "x.bam.bai": (await buildBamIndex(bytes)).bytes };
  await using server = serveFiles(files);
  await using bam = await IndexedBam.open(server.url("x.bam"));
  const region = { contig: "a", start: 1_000_000, end: 1_001_000 };
  assert.deepEqual(await idsOf(bam.query(region)), overlapping(reads, [region]));
  assert.ok(server.sent < bytes.length / 4, `${server.sent} of ${bytes.length}`);
});

Deno.test("IndexedBam reads a long region on threads, to the same records and faults", async () => {
  const reads = sortedReads({ count: 50_000 });
  const bytes = await bamOf(samOf(reads), { level: 0 });
  const index = await buildBamIndex(bytes);
  const regions = [{ contig: "a", start: 9, end: 1_900_000 }, { contig: "a", start: 1_900_500 }];
  const read = async (threads) => {
    await using bam = await IndexedBam.open(bytes, { index, threads });
    const { records, error } = await outcome(bam.query(regions));
    return { ids: records.map(({ id }) => id), error };
  };
  assert.deepEqual(await read(2), { ids: overlapping(reads, regions), error: undefined });
  bytes[3_000_000] ^= 1;
  const [alone, threaded] = [await read(1), await read(2)];
  assert.equal(alone.error.code, "corrupt");
  assert.deepEqual(threaded, alone);
});

Deno.test("IndexedBam reads records that lie terabytes into a file", async () => {
  // The records are moved far out, and so are the offsets in their index.
  const text = samOf(READS.slice(0, 50));
  const header = gunzipSync(await bamOf(samOf([])));
  const small = await reblocked(await bamOf(text), [header.length, 60_000]);
  const index = await buildBamIndex(small);
  const { start, end } = index.summary(0).extent;
  const [cut, gap] = [Number(start >> 16n), 2 ** 42 + 1];
  const moved = new DataView(index.bytes.slice().buffer);
  for (let at = 8; at + 8 <= moved.byteLength; at += 4) {
    const offset = moved.getBigUint64(at, true);
    if (offset < start || offset > end || (offset !== end && offset >> 16n !== start >> 16n)) {
      continue;
    }
    moved.setBigUint64(at, offset + (BigInt(gap) << 16n), true);
    at += 4;
  }
  const far = new ParsedIndex(new Uint8Array(moved.buffer));
  const readAt = (at, length) =>
    Uint8Array.from({ length }, (_, i) => at + i - gap < cut ? 1 : small[at + i - gap]);
  const file = await RandomAccess.open({ size: small.length + gap, readAt }, {});
  const bgzf = await BgzfAccess.open(file, {});
  await using near = await IndexedBam.open(small);
  const bam = { file, bgzf, header: near.header, start: 0n, maxRecordBytes: 1000 };
  const spans = [{ contig: 0, start: READS[20].start, end: READS[30].start }];
  const ids = [];
  for await (const batch of new BamAccess(bam, far, Error).overlapping(spans)) {
    ids.push(...await idsOf(batch));
  }
  assert.deepEqual(ids, overlapping(READS.slice(0, 50), [{ ...spans[0], contig: "a" }]));
});

Deno.test("IndexedBam.counts come from the index, or from the records if it has none", async () => {
  const count = (name, flag) => READS.filter((r) => r.contig === name && r.flag === flag).length;
  const contigs = ["a", "empty", "b:1"]
    .map((name) => ({ name, length: 2_000_000, mapped: count(name, 0), unmapped: count(name, 4) }));
  // The oldest indexes have no pseudo-bins, and no count at the end.
  const words = [...new Uint32Array(INDEX.bytes.buffer)].slice(0, -2);
  for (let at = 2; at < words.length; at += 1 + 2 * words[at]) {
    const head = at++;
    for (let left = words[head]; left > 0; left--) {
      if (words[at] !== 37450) at += 2 + 4 * words[at + 1];
      else words.splice(at, 10), words[head]--;
    }
  }
  for (const index of [INDEX, Uint32Array.from(words).buffer]) {
    await using bam = await IndexedBam.open(BAM, { index });
    assert.deepEqual(await bam.counts(), { contigs, unplaced: 5 });
  }
});

Deno.test("IndexedBam.mate finds the other read wherever it is", async () => {
  const lines = [
    "same 65 c 5 0 4M = 5",
    "same 2177 c 5 0 4M = 5",
    "same 129 c 5 0 4M = 5",
    "far 65 c 9 0 4M d 70000",
    "placed 73 c 20 0 4M = 20",
    "placed 133 c 20 0 * = 20",
    "lost 65 c 30 0 4M = 40",
    "single 0 c 40 0 4M * 0",
    "loose 73 c 50 0 4M * 0",
    "far 129 d 70000 0 4M c 9",
    "loose 133 * 0 0 * c 50",
  ].map((line) => `${line} 0 * *\n`.replaceAll(" ", "\t"));
  const text = `@SQ\tSN:c\tLN:99\n@SQ\tSN:d\tLN:99999\n${lines.join("")}`;
  await using bam = await IndexedBam.open(await bamOf(text));
  const records = await Array.fromAsync(bam.query("."));
  assert.deepEqual(
    await Promise.all(records.map((record) => bam.mate(record))),
    [2, 0, 0, 9, 5, 4, -1, -1, 10, 3, 8].map((i) => records[i]),
  );
});

Deno.test("IndexedBam refuses an index of another file, without reading it all", async () => {
  const more = { ...READS.findLast(({ contig }) => contig === "b:1"), id: "more" };
  for (
    const text of [
      samOf(sortedReads({ seed: 2 })),
      samOf(READS.slice(1)),
      samOf(READS.slice(0, -5)),
      samOf([...READS.slice(0, -5), more, ...READS.slice(-5)]),
      samOf([]),
      `@CO\tnew\n${samOf(READS)}`,
      `@SQ\tSN:new\tLN:5\n${samOf(READS)}`,
    ]
  ) {
    const other = await bamOf(text);
    for (const [bytes, index] of [[other, INDEX], [BAM, await buildBamIndex(other)]]) {
      await assert.rejects(IndexedBam.open(bytes, { index, verify: false }), {
        code: "stale-index",
      });
    }
  }
});

Deno.test("IndexedBam finds a change that moves no block, if the file is newer", async () => {
  using dir = tempDir();
  const reads = sortedReads({ count: 9000 });
  const write = async (reads) =>
    Deno.writeFileSync(dir.at("x.bam"), await bamOf(samOf(reads), { level: 0 }));
  await write(reads);
  await indexBam(dir.at("x.bam"));
  Deno.utimeSync(dir.at("x.bam.bai"), 1000, 1000);
  const at = reads.findIndex(({ cigar }) => cigar === "60M");
  await write(reads.with(at, { ...reads[at], cigar: "900000D", flag: 4 }));
  assert.ok(Deno.statSync(dir.at("x.bam")).size > 2 ** 20);
  await assert.rejects(IndexedBam.open(dir.at("x.bam")), { code: "stale-index" });

  await indexBam(dir.at("x.bam"), { csi: true });
  const warnings = [];
  await using _ = await IndexedBam.open(dir.at("x.bam"), { onWarning: (w) => warnings.push(w) });
  assert.match(warnings.map(({ message }) => message).join(), /x\.bam\.bai/);
});

Deno.test("indexBam chooses CSI for a long contig, and refuses unsorted records", async () => {
  using dir = tempDir();
  const reads = sortedReads({ count: 300, length: 2 ** 31 - 300_000 });
  Deno.writeFileSync(dir.at("x.bam"), await bamOf(samOf(reads, 2 ** 31 - 1)));
  await indexBam(dir.at("x.bam"));
  await using bam = await IndexedBam.open(dir.at("x.bam"));
  const region = { contig: "a", start: 2 ** 30, end: 2 ** 33 };
  assert.deepEqual(await idsOf(bam.query(region)), overlapping(reads, [region]));
  await assert.rejects(indexBam(dir.at("x.bam"), { index: dir.at("i.bai") }), { code: "limit" });
  await assert.rejects(indexBam(dir.at("x.bam"), { index: dir.at("i.bai"), csi: true }), TypeError);

  Deno.writeFileSync(dir.at("y.bam"), await bamOf(samOf(READS.with(2000, READS[3]))));
  const error = { code: "unsorted", recordId: READS[3].id, source: dir.at("y.bam") };
  await assert.rejects(indexBam(dir.at("y.bam")), error);
  await assert.rejects(IndexedBam.open(dir.at("y.bam")), error);
  assert.deepEqual(dir.names(), ["x.bam", "x.bam.csi", "y.bam"]);
});

Deno.test("buildBamIndex and IndexedBam say what else they were given", async () => {
  for (
    const [bytes, code, message] of [
      [encode(samOf([])), "wrong-format", /looks like SAM\. Convert/],
      [new Uint8Array(), "wrong-format", /empty/],
      [gunzipSync(BAM), "not-bgzf", /needs BGZF/],
      [gzipSync(gunzipSync(BAM)), "not-bgzf", /needs BGZF/],
      [BAM.subarray(0, -28), "missing-end-marker", /truncated/],
    ]
  ) {
    await assert.rejects(buildBamIndex(bytes), { code, message });
    await assert.rejects(IndexedBam.open(bytes), { code, message });
  }
  for (const cut of [30, 5000]) {
    await assert.rejects(buildBamIndex(BAM.subarray(0, -cut), { lenient: true }), {
      code: "truncated",
    });
  }
  await using bam = await IndexedBam.open(BAM.subarray(0, -28), { index: INDEX, lenient: true });
  assert.deepEqual(await idsOf(bam.unplaced()), UNPLACED);
});

Deno.test("IndexedBam fails, and never ends short, once closed or aborted", async () => {
  for (const how of ["close", "abort"]) {
    const aborter = new AbortController();
    await using bam = await IndexedBam.open(BAM, { signal: aborter.signal });
    const records = bam.query("a")[Symbol.asyncIterator]();
    await records.next();
    await (how === "close" ? bam.close() : aborter.abort());
    await assert.rejects(idsOf(records), /closed|aborted/);
    assert.throws(() => bam.query("a"), /closed|aborted/);
  }
});

Deno.test("IndexedBam: a mutated index gives records or a ParseError", async () => {
  const reads = sortedReads({ count: 60, length: 100_000 });
  const bytes = await reblocked(await bamOf(samOf(reads)), [900]);
  const region = { contig: "a", start: 40_000, end: 70_000 };
  const roll = dice(3);
  const outcomes = new Set();
  for (const csi of [false, true]) {
    const original = (await buildBamIndex(bytes, { csi })).bytes;
    for (let i = 0; i < 400; i++) {
      const index = original.slice();
      index[roll(index.length)] = [0, 255, roll(256)][roll(3)];
      const verify = i % 4 === 0;
      try {
        await using bam = await IndexedBam.open(bytes, { index, verify });
        const ids = await idsOf(bam.query(region));
        if (verify) assert.deepEqual(ids, overlapping(reads, [region]));
        assert.equal((await idsOf(bam.query("."))).length, reads.length);
        outcomes.add("records");
      } catch (error) {
        assert.ok(error instanceof ParseError, error);
        outcomes.add(error.code);
      }
    }
  }
  assert.ok(["records", "stale-index", "invalid-index"].every((kind) => outcomes.has(kind)));
});

Deno.test("IndexedBam and buildBamIndex: a mutated BAM gives records or a ParseError", async () => {
  const data = gunzipSync(await bamOf(samOf(sortedReads({ count: 12, length: 100_000 }))));
  const index = await buildBamIndex(await bgzfOf(data, { level: 0 }));
  const roll = dice(4);
  const outcomes = new Set();
  for (let i = 0; i < 600; i++) {
    const mutated = Uint8Array.from(data);
    mutated[roll(data.length)] = [0, 127, 255, roll(256)][roll(4)];
    const whole = await bgzfOf(mutated, { level: 0 });
    // One in five is damaged in its compression too.
    const bytes = i % 5 ? whole : whole.with(roll(whole.length), roll(256));
    try {
      await using bam = await IndexedBam.open(bytes, i % 2 ? { index, verify: false } : {});
      assert.equal((await idsOf(bam.query("."))).length, 17);
      outcomes.add("records");
    } catch (error) {
      assert.ok(error instanceof ParseError, error);
      outcomes.add(error.code);
    }
  }
  assert.ok(["records", "stale-index", "unsorted", "corrupt"].every((kind) => outcomes.has(kind)));
});
