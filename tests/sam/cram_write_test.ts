import assert from "node:assert/strict";
import { IndexedFasta } from "../../fasta/mod.ts";
import { decodeRans4x8 } from "../../sam/_cram/codecs/rans_4x8.ts";
import { Cursor } from "../../sam/_cram/cursor.ts";
import { Bytes } from "../../sam/_cram/write/bytes.ts";
import { encodeRans4x8 } from "../../sam/_cram/write/rans.ts";
import { createSamWritable, readSam, stringifySam, writeSam } from "../../sam/mod.ts";
import { check, encode, fc, tempDir } from "../_support.ts";
import { asKept, cramOf, simulate } from "./_cram_reads.ts";
import { alignment, HEADER, line } from "./_support.ts";

const textOf = async (source, options) =>
  stringifySam(await Array.fromAsync(readSam(source, options)), { omitHeader: true });

const SQ = "@SQ\tSN:c\tLN:12\n";
const REFERENCE = encode(">c\nACGTacgtNRAC\n");
const READ = line("r 0 c 1 9 4M * 0 0 ACGT IIII");

Deno.test("rANS 4x8 decodes to what was encoded", () => {
  const few = fc.array(fc.constantFrom(0, 1, 2, 3, 70, 254, 255), { minLength: 4, maxLength: 99 });
  const data = fc.oneof(few, fc.uint8Array({ minLength: 4, maxLength: 3000, size: "max" }));
  const skewed = Uint8Array.from({ length: 100_003 }, (_, i) => i < 256 ? i : 7);
  const survives = (symbols) => {
    const bytes = Uint8Array.from(symbols);
    for (const order of [0, 1]) {
      assert.deepEqual(
        decodeRans4x8(encodeRans4x8(bytes, order), new Uint8Array(bytes.length)),
        bytes,
      );
    }
  };
  check(fc.property(data, survives));
  [skewed, new Uint8Array(4), new Uint8Array(9).fill(255)].forEach(survives);
});

Deno.test("ITF-8 and LTF-8 hold the values on each side of each length", () => {
  for (let bits = 0; bits < 53; bits++) {
    for (const value of [2 ** bits - 1, 2 ** bits]) {
      const cursor = new Cursor(new Bytes().ltf8(value).itf8(value | 0).itf8(~value).view, "");
      assert.deepEqual([cursor.ltf8(), cursor.itf8(), cursor.itf8()], [value, value | 0, ~value]);
      assert.equal(cursor.left, 0);
    }
  }
});

Deno.test("writeSam starts and ends CRAM as the specification does, with no records too", async () => {
  const bytes = await cramOf(SQ);
  const hex = (part) => Array.from(part, (byte) => byte.toString(16).padStart(2, "0")).join("");
  assert.equal(hex(bytes.subarray(0, 6)), "4352414d0300");
  const end = "0f000000ffffffff0fe0454f4600000000010005bdd94f0001000606010001000100ee63014b";
  assert.equal(hex(bytes.subarray(-38)), end);
  assert.equal(await textOf(bytes), "");
});

Deno.test("writeSam keeps pairs in CRAM, in any order, at any level, with a reference or not", async () => {
  for (const order of ["coordinate", "name"]) {
    const { fasta, header, body } = simulate({ pairs: 5200, order });
    const sizes = [];
    for (const options of [{ level: 0 }, {}, { reference: encode(fasta) }]) {
      const bytes = await cramOf(header + body, options);
      assert.ok(await textOf(bytes, options) === body);
      sizes.push(bytes.length);
    }
    assert.ok(sizes[0] > sizes[1] && sizes[1] > sizes[2], `${sizes}`);
  }
});

Deno.test("writeSam changes any records only as documented, and warns exactly then", () =>
  check(fc.asyncProperty(fc.array(alignment, { maxLength: 3 }), async (records) => {
    const text = stringifySam(records, { header: HEADER, omitHeader: true });
    const options = { header: HEADER, omitHeader: true };
    const warnings = [];
    const bytes = await cramOf(records, { header: HEADER, onWarning: (w) => warnings.push(w) });
    assert.equal(stringifySam(await Array.fromAsync(readSam(bytes)), options), asKept(text));
    assert.equal(warnings.length > 0, asKept(text) !== text);
  })));

Deno.test("writeSam warns once of each loss in CRAM, and refuses if nobody listens", async () => {
  for (
    const [code, given, kept] of [
      ["cram-match-operations", "0 c 1 9 2=1X1M * 0 0", "0 c 1 9 4M * 0 0"],
      ["cram-cigar-form", "0 c 1 9 2M0I2M * 0 0", "0 c 1 9 4M * 0 0"],
      ["cram-unmapped-fields", "4 c 1 9 4M * 0 0", "4 c 1 0 * * 0 0"],
      ["cram-unpaired-mate", "0 c 1 9 4M = 5 8", "0 c 1 9 4M * 5 8"],
      ["cram-reserved-flags", "4112 c 1 9 4M * 0 0", "16 c 1 9 4M * 0 0"],
    ]
  ) {
    const [text, expected] = [given, kept].map((f) => line(`r ${f} ACTT IIII`).repeat(2));
    const warnings = [];
    const onWarning = ({ code, recordId }) => warnings.push([code, recordId]);
    assert.equal(await textOf(await cramOf(SQ + text, { onWarning })), expected);
    assert.deepEqual(warnings, [[code, "r"]]);
    await assert.rejects(cramOf(SQ + text), { code, message: /onWarning/ });
  }
});

Deno.test("writeSam keeps in CRAM what is easily lost", async () => {
  for (
    const fields of [
      "r 0 c 1 9 12M * 0 0 ACGTACGTNRAC *",
      "r 0 c 1 9 12M * 0 0 =NKTTCGTAAAY *",
      "r 0 c 10 9 2M3D4M * 0 0 RAGGTT IIIIII",
      "r 0 c 40 9 4M * 0 0 ACGT IIII",
      "r 256 c 1 9 1H2S2M1I1D1P1N2M * 0 0 * *",
      "r 40 c 1 9 4M * 7 -3 ACGT IIII RG:Z:none NM:i:9 MD:Z:wrong cF:i:3",
      "* 4 * 0 0 * * 0 0 * *",
    ]
  ) {
    for (const options of [{}, { reference: REFERENCE }]) {
      assert.equal(await textOf(await cramOf(SQ + line(fields), options), options), line(fields));
    }
  }
});

Deno.test("writeSam gives each @SQ line its M5, and leaves the rest as written", async () => {
  const header = "@SQ\tLN:12\tSN:c\tzz:x\n@SQ\tSN:decoy\tLN:5\n@CO\tSN:c\n";
  await using reader = readSam(await cramOf(header + READ, { reference: REFERENCE }));
  // printf ACGTACGTNRAC | md5sum
  const md5 = "abcf60d0a757725f3399cedda24041c2";
  assert.equal((await reader.header()).text, header.replace("zz:x", `zz:x\tM5:${md5}`));
});

Deno.test("writeSam refuses a wrong or missing reference, and leaves nothing behind", async () => {
  using dir = tempDir();
  for (
    const [header, fasta, error] of [
      [SQ, ">c\nACGT\n", { code: "wrong-reference", message: /"c" has 4 bases.* says 12/ }],
      [SQ, ">chrc\nACGT\n", { code: "missing-reference", message: /no sequence "c"/ }],
      [`@SQ\tSN:c\tLN:4\tM5:${"0".repeat(32)}\n`, ">c\nACGT\n", { message: /MD5 f1f8f4bf/ }],
    ]
  ) {
    const reference = dir.at("ref.fa");
    Deno.writeTextFileSync(reference, fasta);
    const writing = writeSam(dir.at("x.cram"), readSam(encode(header + READ)), { reference });
    await assert.rejects(writing, error);
    assert.deepEqual([...Deno.readDirSync(dir.path)].map(({ name }) => name), ["ref.fa"]);
  }
  await assert.rejects(cramOf(SQ + READ, { reference: dir.at("absent.fa") }), /absent\.fa/);
});

Deno.test("writeSam closes a reference that it opened, however it ends, and no other", async () => {
  const { close } = IndexedFasta.prototype;
  await using fasta = await IndexedFasta.open(REFERENCE);
  const closed = new Set();
  IndexedFasta.prototype.close = function () {
    closed.add(this);
    return close.call(this);
  };
  try {
    await cramOf(SQ + READ, { reference: fasta });
    assert.equal(closed.size, 0);
    await cramOf(SQ + READ, { reference: REFERENCE });
    await assert.rejects(cramOf(`${SQ}${READ}broken\n`, { reference: REFERENCE }));
    await assert.rejects(cramOf(SQ.replace("12", "13"), { reference: REFERENCE }));
    assert.equal(closed.size, 3);
  } finally {
    IndexedFasta.prototype.close = close;
  }
});

Deno.test("createSamWritable writes the CRAM that writeSam does, before its input ends", async () => {
  const { fasta, header, body } = simulate({ pairs: 9000 });
  const [reference, chunks] = [encode(fasta), []];
  const sink = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
  const writer = createSamWritable(sink, { format: "cram", reference }).getWriter();
  for await (const record of readSam(encode(header + body))) await writer.write(record);
  assert.ok(new Blob(chunks).size > 100_000);
  await writer.close();
  assert.deepEqual(await new Blob(chunks).bytes(), await cramOf(header + body, { reference }));
});

Deno.test("writeSam makes a mapped read that has bases and no CIGAR unmapped, and says so", async () => {
  const record = { id: "r", flag: 0, contig: "chr1", start: 4, mappingQuality: 0, sequence: "AC" };
  const codes = [];
  const bytes = await cramOf([record], { header: HEADER, onWarning: (w) => codes.push(w.code) });
  assert.equal(await textOf(bytes), line("r 4 chr1 5 0 * * 0 0 AC *"));
  assert.deepEqual(codes, ["cram-no-alignment"]);
});
