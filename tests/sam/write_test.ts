import assert from "node:assert/strict";
import { detectFormat } from "../../io/mod.ts";
import {
  createSamWritable,
  filterSam,
  parseSam,
  readSam,
  SamHeader,
  SamStringifyStream,
  stringifySam,
  writeSam,
} from "../../sam/mod.ts";
import { check, decode, encode, fc, tempDir } from "../_support.ts";
import {
  alignment,
  HEADER,
  recordsIn,
  SPEC,
  SPEC_HEADER,
  SPEC_LINES,
  written,
} from "./_support.ts";

const RECORDS = parseSam(SPEC);
const { header } = RECORDS[0];
const textIn = async (path) => decode(await written(readSam(path)));

Deno.test("writeSam() takes the format from the name, and appends under the file's header", async () => {
  using dir = tempDir();
  for (
    const [name, format, compression] of [
      ["a.sam", "sam", "none"],
      ["a.sam.gz", "sam", "bgzf"],
      ["a.BAM", "bam", "bgzf"],
    ]
  ) {
    const path = dir.at(name);
    assert.equal(await writeSam(path, RECORDS, { append: true }), 6);
    assert.deepEqual(await detectFormat(path), { format, compression });
    await writeSam(path, [RECORDS[1].toObject()], { append: true });
    assert.equal(await textIn(path), SPEC + SPEC_LINES[1]);
  }
  await assert.rejects(writeSam(dir.at("a.sam.gz"), [], { append: true, format: "bam" }), /is sam/);
});

Deno.test("writeSam() takes records in every form", async () => {
  const batches = await Array.fromAsync(readSam(encode(SPEC)).batches());
  for (
    const records of [
      RECORDS,
      batches,
      batches[0],
      ReadableStream.from(RECORDS),
      readSam(encode(SPEC)),
    ]
  ) {
    assert.equal(decode(await written(records)), SPEC);
  }
  assert.equal(decode(await written(RECORDS.map((record) => record.toObject()), { header })), SPEC);
  assert.equal(decode(await written(filterSam(RECORDS, { minMappingQuality: 99 }))), SPEC_HEADER);
  assert.equal(stringifySam(batches[0], { omitHeader: true }), SPEC_LINES.join(""));
});

Deno.test("SAM text reads back to the same text", () =>
  check(fc.property(fc.array(alignment), (records) => {
    const text = stringifySam(records, { header: HEADER });
    assert.equal(stringifySam(parseSam(text), { header: HEADER }), text);
  })));

Deno.test("Writers move records to another header by name, or refuse", async () => {
  const wider = header.with({ dictionary: [{ name: "first", length: 1 }, ...header.dictionary] });
  const longer = header.with({ dictionary: [{ name: "ref", length: 46 }] });
  for (const records of [() => RECORDS, () => readSam(encode(SPEC))]) {
    const moved = await recordsIn(await written(records(), { header: wider, format: "bam" }));
    assert.equal(stringifySam(moved), wider.text + SPEC_LINES.join(""));
    await assert.rejects(written(records(), { header: longer }), /46 bases there, not 45/);
    await assert.rejects(written(records(), { header: new SamHeader() }), /"ref" is not in it/);
  }
});

Deno.test("writeSam() leaves no file when it fails", async () => {
  using dir = tempDir();
  const huge = new SamHeader({ dictionary: [{ name: "a", length: 2 ** 31 }] });
  for (
    const [records, options, message] of [
      [readSam(encode(`${SPEC}cut`)), {}, /1 of the 11 fields/],
      [[...RECORDS, { id: "r", contig: "chr9" }], {}, /no contig "chr9"/],
      [RECORDS, { omitHeader: true }, /without its header/],
      [RECORDS, { compression: "zstd" }, /with the compression/],
      [[], { header: huge }, /at most 2147483647/],
      [RECORDS, { signal: AbortSignal.abort(new Error("stop")) }, /stop/],
    ]
  ) await assert.rejects(writeSam(dir.at("a.bam"), records, options), message);
  assert.deepEqual(dir.names(), []);
});

Deno.test("A signal stops writeSam() while it waits for the header", async () => {
  for (const records of [readSam(new ReadableStream()), new ReadableStream()]) {
    const stopper = new AbortController();
    setTimeout(() => stopper.abort(new Error("stop")));
    await assert.rejects(written(records, { signal: stopper.signal }), /stop/);
  }
});

Deno.test("createSamWritable() commits on close and discards on abort", async () => {
  using dir = tempDir();
  await ReadableStream.from(RECORDS).pipeTo(createSamWritable(dir.at("a.bam")));
  await ReadableStream.from([]).pipeTo(createSamWritable(dir.at("b.bam"), { header }));
  const writer = createSamWritable(dir.at("c.bam")).getWriter();
  await writer.write(RECORDS[0]);
  await writer.abort();
  assert.deepEqual(dir.names(), ["a.bam", "b.bam"]);
  assert.deepEqual([await textIn(dir.at("a.bam")), await textIn(dir.at("b.bam"))], [
    SPEC,
    SPEC_HEADER,
  ]);
});

Deno.test("SamStringifyStream writes the header once, even with no records", async () => {
  const strings = (records, options) =>
    Array.fromAsync(ReadableStream.from(records).pipeThrough(new SamStringifyStream(options)));
  assert.deepEqual(await strings(RECORDS), SPEC_LINES.with(0, SPEC_HEADER + SPEC_LINES[0]));
  assert.deepEqual(await strings([], { header }), [SPEC_HEADER]);
});
