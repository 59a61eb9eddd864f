import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { seededRandom } from "../../internal/random.ts";
import { encodeBamHeader } from "../../sam/bam_header.ts";
import {
  checkSamOrder,
  filterSam,
  parseSam,
  readSam,
  samDepth,
  SamParseStream,
  sortSam,
  stringifySam,
} from "../../sam/mod.ts";
import { chunked, encode, outcome } from "../_support.ts";
import { line, recordsIn, SPEC, SPEC_HEADER, SPEC_LINES, written } from "./_support.ts";

const RECORDS = parseSam(SPEC);
const { header } = RECORDS[0];
const BAM = await written(RECORDS, { format: "bam" });
const RAW = new Uint8Array(gunzipSync(BAM));
const FIRST = encodeBamHeader(header).length;

function patched(at, value) {
  const bytes = RAW.slice();
  new DataView(bytes.buffer).setInt32(at, value, true);
  return bytes;
}

Deno.test("readSam() gives the same records however they are saved and cut", async () => {
  const forms = [
    ...[SPEC, SPEC.trimEnd(), `\ufeff${SPEC}`].map(encode),
    ...["\r\n", "\r", "\n\n"].map((end) => encode(SPEC.replaceAll("\n", end))),
    new Uint8Array(Uint16Array.from(`\ufeff${SPEC}`, (unit) => unit.charCodeAt(0)).buffer),
    await written(RECORDS, { compression: "gzip" }),
    BAM,
    RAW,
  ];
  for (const bytes of forms) {
    for (const sizes of [[1], [7, 64], [9999]]) {
      assert.deepEqual(await recordsIn(chunked(bytes, sizes)), RECORDS);
    }
  }
  const stream = chunked(encode(SPEC), [5]).pipeThrough(new SamParseStream());
  assert.deepEqual(await Array.fromAsync(stream), RECORDS);
});

Deno.test("readSam() has the header before, after and without records", async () => {
  const reader = readSam(BAM);
  assert.deepEqual(await reader.header(), header);
  assert.equal((await Array.fromAsync(reader)).length, 6);
  assert.deepEqual(await reader.header(), header);
  for (const text of ["", SPEC_HEADER]) {
    await using empty = readSam(encode(text));
    assert.deepEqual([await Array.fromAsync(empty), (await empty.header()).text], [[], text]);
  }
});

Deno.test("readSam() releases its source however reading ends", async () => {
  const ways = [
    (reader) => reader.header().then(() => reader.close()),
    (reader) => reader.readable.cancel(),
    async (reader) => {
      for await (const _ of filterSam(reader, {})) break;
    },
  ];
  for (const way of ways) {
    let isReleased = false;
    await way(readSam(
      new ReadableStream({
        start: (controller) => controller.enqueue(RAW),
        cancel: () => void (isReleased = true),
      }),
    ));
    assert.ok(isReleased);
  }
  const failed = readSam(encode(">chr1\nACGT\n"));
  await assert.rejects(failed.header(), /looks like FASTA/);
  await assert.rejects(Array.fromAsync(failed), /looks like FASTA/);
});

Deno.test("SamReader.batches() gives fields with no objects, and lends only on request", async () => {
  const [batch] = await Array.fromAsync(filterSam(readSam(BAM), { requireFlags: 16 }).batches());
  assert.deepEqual([...batch], RECORDS.slice(4));
  const fields = ["flag", "contigIndex", "start", "end", "mappingQuality"];
  assert.deepEqual(fields.map((field) => batch[field](0)), [2064, 0, 28, 33, 17]);
  assert.deepEqual(batch.record(1), RECORDS[5]);
  assert.throws(() => batch.flag(2), RangeError);
  const [lent] = await Array.fromAsync(readSam(BAM).batches({ reuse: true }));
  assert.throws(() => lent.record(0), /reuse/);
});

Deno.test("Batches know their place in the stream", async () => {
  const places = [];
  for await (const batch of readSam(chunked(RAW, [150])).batches({ reuse: true })) {
    places.push(...batch.offsets.map((at) => at + batch.streamOffset));
  }
  let next = FIRST;
  assert.deepEqual(places, RECORDS.map(({ bytes }) => (next += bytes.length) - bytes.length));
});

Deno.test("A bad line of SAM is an error with its place, after the records before it", async () => {
  for (
    const [fields, code] of [
      ["r 0 ref 1 0 2M * 0 0 AC", "missing-fields"],
      ["r 65536 ref 1 0 2M * 0 0 AC II", "invalid-record"],
      ["r 020 ref 1 0 2M * 0 0 AC II", "invalid-record"],
      ["r 0 chr9 1 0 2M * 0 0 AC II", "unknown-contig"],
      ["r 0 ref 2147483648 0 2M * 0 0 AC II", "limit"],
      ["r 0 ref 1.5 0 2M * 0 0 AC II", "invalid-record"],
      ["r 0 ref 1 0 2M = -5 0 AC II", "invalid-record"],
      ["r 0 ref 1 0 2U * 0 0 AC II", "invalid-cigar"],
      ["r 0 ref 1 0  * 0 0 AC II", "invalid-cigar"],
      ["r 0 ref 1 0 2S9N * 0 0 AC II CG:B:I,47", "invalid-tag"],
      ["r 0 ref 1 0 3M * 0 0 AC II", "cigar-length"],
      ["r 0 ref 1 0 2M * 0 0 A1 II", "invalid-record"],
      ["r 0 ref 1 0 2M * 0 0 AC I", "quality-length"],
      ["r 0 ref 1 0 2M * 0 0 AC I\x7f", "invalid-record"],
      ...["NM", "NM:i:", "NM:i:4294967296", "XX:A:ab", "XX:f:1e99", "XX:H:A", "XX:B:c,128", "XX:B:"]
        .map((tag) => [`r 0 ref 1 0 2M * 0 0 AC II ${tag}`, "invalid-tag"]),
    ]
  ) {
    const { records, error } = await outcome(readSam(encode(SPEC + line(fields))));
    assert.deepEqual(
      [records.length, error?.code, error?.line, error?.byteOffset, error?.recordId],
      [6, code, 9, SPEC.length, "r"],
      fields,
    );
  }
  assert.throws(() => parseSam(SPEC + SPEC), /Line 9: .*header line follows/);
  assert.throws(() => parseSam("@r1\nAC\n+\nII\n"), /looks like FASTQ/);
});

Deno.test("SAM with no @SQ lines keeps its contigs' names, or takes the header option", async () => {
  assert.deepEqual(parseSam(SPEC_LINES.join(""), { header }), RECORDS);
  const text = ["a 0 z 5 0 2M y 9 0 AC II", "b 0 y 9 0 2M = 5 0 AC II", "c 0 x 1 0 2M z 1 0 AC II"]
    .map((fields) => line(fields)).join("");
  const open = () => readSam(chunked(encode(text), [9]));
  const records = await Array.fromAsync(open());
  assert.deepEqual(records.map((r) => r.contig + r.mateContig), ["zy", "yy", "xz"]);
  assert.deepEqual(await written(open()), encode(text));
  assert.equal(stringifySam(records.map((r) => r.with({ start: r.start }))), text);
  assert.equal(stringifySam([records[0], ...parseSam(text).slice(1)]), text);
  const byName = await Array.fromAsync(sortSam(open(), { order: "queryname" }));
  assert.equal(stringifySam(byName, { omitHeader: true }), text);

  const dictionary = ["x", "y", "z"].map((name) => ({ name, length: 99 }));
  const bam = await written(open(), { format: "bam", header: header.with({ dictionary }) });
  assert.equal(stringifySam(await recordsIn(bam), { omitHeader: true }), text);
  for (
    const refused of [
      () => written(open(), { format: "bam" }),
      () => written(open(), { format: "cram" }),
      () => Array.fromAsync(sortSam(open())),
      () => checkSamOrder(open()),
      () => Array.fromAsync(samDepth(open())),
    ]
  ) await assert.rejects(refused, { code: "unknown-contig", recordId: "a" });
});

Deno.test("What BAM cannot keep of SAM text gets one warning of each kind", () => {
  for (
    const [rest, expected] of [
      ["AC II XF:f:1e-46", ["float-underflow"]],
      ["AC II XB:B:f,1,-0.1e-45", ["float-underflow"]],
      ["AU II", ["taken-as-n"]],
      [".C II", ["taken-as-n"]],
      ["n= II XF:f:1e-45 XG:f:0.0e-99 XB:B:f XZ:Z:1e-46", []],
    ]
  ) {
    const codes = [];
    const onWarning = ({ code }) => codes.push(code);
    parseSam(line(`r 4 * 0 0 * * 0 0 ${rest}`).repeat(2), { onWarning });
    assert.deepEqual(codes, expected, rest);
  }
});

Deno.test("SAM that may be cut inside its last tag gets a warning", async () => {
  const codes = [];
  const onWarning = ({ code }) => codes.push(code);
  await recordsIn(encode(SPEC), { onWarning });
  assert.deepEqual(codes, []);
  await recordsIn(encode(SPEC + line("r 4 * 0 0 * * 0 0 A I NM:i:12").slice(0, -2)), { onWarning });
  assert.deepEqual(codes, ["missing-newline"]);
});

Deno.test("A mapped read with no CIGAR is taken as unmapped, with a warning", () => {
  const lines = [];
  const onWarning = (warning) => lines.push(warning.line);
  const [record] = parseSam(SPEC_HEADER + line("r 0 ref 5 0 * * 0 0 AC II"), { onWarning });
  assert.deepEqual([record.flag, record.start, lines], [4, 4, [3]]);
});

Deno.test("BAM's own list of contigs stands in for @SQ lines that are missing or differ", async () => {
  for (const [from, to, warnings] of [["@SQ", "@CO", 0], ["LN:45", "LN:46", 1]]) {
    const bytes = RAW.slice();
    bytes.set(encode(SPEC_HEADER.replace(from, to)), 8);
    let count = 0;
    const [record] = await recordsIn(bytes, { onWarning: () => count++ });
    assert.ok(record.header.text.endsWith("@SQ\tSN:ref\tLN:45\n"));
    assert.deepEqual([record.contig, count], ["ref", warnings]);
  }
});

Deno.test("A record of over 65,535 operations spans blocks, and hides its CG tag", async () => {
  const cigar = "1M1D".repeat(70_000);
  const text = SPEC + line(`long 0 ref 1 9 ${cigar} * 0 0 ${"A".repeat(70_000)} * NM:i:1`) +
    SPEC_LINES[0];
  const records = await recordsIn(await written(readSam(encode(text)), { format: "bam" }));
  const long = records[6];
  assert.deepEqual([String(long.cigar) === cigar, long.end, long.tags], [true, 140_000, { NM: 1 }]);
  assert.ok(stringifySam(records) === text);
  assert.match(String(long.with({ cigar: "70000M" })), /\t70000M\t.*\t\*\tNM:i:1$/);
});

Deno.test("Lengths past the file or a limit are refused", async () => {
  for (
    const [bytes, options, code, message] of [
      [patched(4, -1), {}, "limit", /maxHeaderBytes/],
      [patched(4, 1e6), {}, "truncated", /header/],
      [patched(8 + SPEC_HEADER.length, 2e9), {}, "limit", /maxHeaderBytes/],
      [patched(FIRST, -1), {}, "limit", /maxRecordBytes/],
      [patched(FIRST, 1e9), {}, "truncated", /"r001"/],
      [patched(FIRST, 0), {}, "invalid-record", /too short/],
      [patched(FIRST + 4, 1), {}, "unknown-contig", /not in the header/],
      [patched(FIRST + 20, 2e9), {}, "invalid-record", /larger than the record/],
      [Uint8Array.from([...BAM, ...BAM]), {}, "invalid-record", /another BAM starts/],
      [RAW.subarray(0, -1), {}, "truncated", /ends inside/],
      [BAM.subarray(0, -28), {}, "missing-end-marker", /lenient/],
      ...[BAM, encode(SPEC)].flatMap((bytes) =>
        ["maxHeaderBytes", "maxRecordBytes", "maxBytes"]
          .map((option) => [bytes, { [option]: 30 }, "limit", new RegExp(option)])
      ),
    ]
  ) await assert.rejects(recordsIn(bytes, options), { name: "ParseError", code, message });
  assert.deepEqual(await recordsIn(BAM.subarray(0, -28), { lenient: true }), RECORDS);
});

Deno.test("Seeded mutations of BAM and SAM end in sound records or a ParseError", async () => {
  const tags = { XA: { type: "A", value: "x" }, XF: 0.5, XB: Int16Array.of(1, -2), XZ: "text" };
  const records = [...RECORDS, RECORDS[5].with({ quality: "IIIIIIIII", tags })];
  const packed = await written(records, { format: "bam" });
  const random = seededRandom(6);
  const below = (limit) => Math.floor(random() * limit);
  for (const original of [new Uint8Array(gunzipSync(packed)), packed, await written(records)]) {
    let refused = 0;
    for (let round = 0; round < 600; round++) {
      const bytes = original.slice(0, round % 10 ? undefined : below(original.length));
      for (let edits = below(3); edits >= 0; edits--) {
        bytes[below(bytes.length)] = [0, 0xff, 9, below(256)][below(4)];
      }
      const { error } = await outcome(async function* () {
        for await (const record of readSam(bytes)) yield [record.toObject(), String(record)];
      }());
      if (error) refused++;
    }
    assert.ok(refused > 100 && refused < 600, `${refused}`);
  }
});

Deno.test("filterSam refuses the options of other tools, which would filter nothing", () => {
  assert.throws(() => filterSam(RECORDS, { minMapq: 30 }), /minMappingQuality/);
  assert.throws(() => filterSam(RECORDS, { region: "ref" }), /`regions`/);
});
