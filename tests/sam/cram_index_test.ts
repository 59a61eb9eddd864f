import assert from "node:assert/strict";
import { ParseError } from "../../io/mod.ts";
import { buildCrai, indexCram, IndexedBam, parseSam, readCrai, writeCrai } from "../../sam/mod.ts";
import { captured, encode, tempDir } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";
import { CONTIGS, cramOf, simulate, someRegion } from "./_cram_reads.ts";
import { dice } from "./_sorted.ts";

const { fasta, header, body } = simulate({ pairs: 8000 });
const reference = encode(fasta);
const CRAM = await cramOf(header + body, { reference });
const ENTRIES = await buildCrai(CRAM);
const RECORDS = [...parseSam(header + body)];

const keyOf = ({ id, flag, sequence }) => `${id} ${flag} ${sequence}`;
const keysOf = (reader) => Array.fromAsync(reader, keyOf);
const scan = (regions) =>
  RECORDS.filter((record) =>
    regions.some(({ contig, start, end }) =>
      record.contig === contig && record.start < end &&
      Math.max(record.end, record.start + 1) > start
    )
  ).map(keyOf);

async function craiOf(entries) {
  const blob = await captured((sink) => writeCrai(sink, entries));
  return await blob.bytes();
}

Deno.test("CRAM queries give what a scan does, from every kind of source and all at once", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir.at("x.cram"), CRAM);
  assert.deepEqual(await indexCram(dir.at("x.cram")), await readCrai(dir.at("x.cram.crai")));
  const index = await craiOf(ENTRIES);
  await using server = serveFiles({ "x.cram": CRAM, "x.crai": index, "bare.cram": CRAM });
  const roll = dice(9);
  const queries = Array.from(
    { length: 30 },
    (_, i) => Array.from({ length: i % 2 ? 1 : roll(9) }, () => someRegion(roll)),
  );
  const expected = queries.map(scan);
  for (const source of [dir.at("x.cram"), new Blob([CRAM]), server.url("x.cram")]) {
    await using cram = await IndexedBam.open(source, { reference });
    assert.deepEqual(await Promise.all(queries.map((q) => keysOf(cram.query(q)))), expected);
    assert.deepEqual(await keysOf(cram.unplaced()), RECORDS.filter((r) => !r.contig).map(keyOf));
  }
  await assert.rejects(IndexedBam.open(server.url("bare.cram")), { code: "missing-index" });

  const before = server.sent;
  await using cram = await IndexedBam.open(server.url("x.cram"), { reference });
  const last = { contig: "last", start: 0, end: 900 };
  assert.deepEqual(await keysOf(cram.query(last)), scan([last]));
  assert.ok(server.sent - before < CRAM.length * 0.7);
});

Deno.test("CRAM gives mates, and says when a query lacks its reference", async () => {
  await using cram = await IndexedBam.open(CRAM, { reference });
  for (const record of RECORDS.filter((_, i) => i % 331 === 0)) {
    const mate = RECORDS.find((other) => other.id === record.id && other !== record);
    assert.equal(keyOf(await cram.mate(record)), keyOf(mate));
  }
  await using bare = await IndexedBam.open(CRAM);
  await assert.rejects(keysOf(bare.query("big")), { code: "missing-reference" });
});

Deno.test("CRAM is counted without its reference", async () => {
  await using cram = await IndexedBam.open(CRAM);
  const count = (name, flag) =>
    RECORDS.filter((record) => record.contig === name && (record.flag & 4) === flag).length;
  assert.deepEqual(await cram.counts(), {
    contigs: Object.entries(CONTIGS).map(([name, length]) => (
      { name, length, mapped: count(name, 0), unmapped: count(name, 4) }
    )),
    unplaced: count(undefined, 4),
  });
});

Deno.test("An index that does not fit its CRAM is an error, never a short answer", async () => {
  const changed = (change) => ENTRIES.with(0, { ...ENTRIES[0], ...change });
  for (
    const entries of [
      [],
      ENTRIES.slice(1),
      ENTRIES.toSpliced(1, 1),
      ENTRIES.filter((entry) => entry.containerOffset < ENTRIES.at(-1).containerOffset),
      changed({ end: 5000 }),
      changed({ start: 5000 }),
      changed({ contigIndex: 9 }),
      changed({ sliceOffset: 1 }),
      ENTRIES.map((entry) => ({ ...entry, containerOffset: entry.containerOffset + 1 })),
    ]
  ) {
    const [index, stale] = [await craiOf(entries), { code: "stale-index" }];
    await assert.rejects(IndexedBam.open(CRAM, { index }), stale);
    await assert.rejects(async () => {
      await using cram = await IndexedBam.open(CRAM, { index, reference, verify: false });
      await keysOf(cram.query("big"));
    }, stale);
  }
});

Deno.test("A mutated CRAI gives the right records or a ParseError", async () => {
  const small = simulate({ pairs: 200 });
  const bytes = await cramOf(small.header + small.body);
  const packed = new Blob([await craiOf(await buildCrai(bytes))]).stream();
  const text = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).bytes();
  const roll = dice(77);
  for (let i = 0; i < 100; i++) {
    const index = text.with(roll(text.length), encode("0189-\t\nx")[roll(8)]);
    try {
      await using cram = await IndexedBam.open(bytes, { index });
      assert.equal((await keysOf(cram.query("."))).length, 400);
    } catch (error) {
      assert.ok(error instanceof ParseError, error);
    }
  }
});

Deno.test("buildCrai refuses what cannot be sought in", async () => {
  const unsorted = simulate({ order: "name" });
  const gzipped = new Blob([CRAM]).stream().pipeThrough(new CompressionStream("gzip"));
  await assert.rejects(buildCrai(await cramOf(header + unsorted.body)), { code: "unsorted" });
  await assert.rejects(buildCrai(gzipped), { code: "not-seekable" });
  await assert.rejects(buildCrai(encode(header)), { code: "wrong-format" });
  await assert.rejects(buildCrai(CRAM.subarray(0, -38)), { code: "missing-end-marker" });
  const index = await craiOf(ENTRIES);
  await assert.rejects(IndexedBam.open(CRAM.subarray(0, -38), { index }), /truncated/);
  await assert.rejects(readCrai(encode("\n0\t1\t2\n")), { code: "invalid-index", line: 2 });
  await assert.rejects(craiOf([{ ...ENTRIES[0], end: NaN }]), TypeError);
});
