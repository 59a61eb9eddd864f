import assert from "node:assert/strict";
import { ParseError } from "../../io/mod.ts";
import { readFloat, writeFloat } from "../../vcf/_bcf/numbers.ts";
import { createVcfWritable, readVcf, writeVcf } from "../../vcf/mod.ts";
import { chunked, decode, encode, outcome, tempDir } from "../_support.ts";
import { mutated } from "../sam/_cram.ts";
import { dice } from "../sam/_sorted.ts";
import { bcfOf, cohort, headerOf, linesOf, textOf } from "./_bcf.ts";

const PLAIN = { compression: "none" };
const fromHex = (hex) => Uint8Array.fromHex(hex.replaceAll(/\s/g, ""));
const tabbed = (line) => `${line.replaceAll(" ", "\t")}\n`;
const recordsOf = (bcf) => bcf.subarray(9 + new DataView(bcf.buffer).getUint32(5, true));

/** BCF with a header as given, and records in hexadecimal. */
function fileOf(header, hex = "") {
  const text = encode(`${header}\0`);
  const size = new Uint8Array(Uint32Array.of(text.length).buffer);
  return Uint8Array.of(...encode("BCF\x02\x02"), ...size, ...text, ...fromHex(hex));
}

/** A record at chr1:1 with the REF A, from the bytes of its INFO and its two samples. */
function site(infoCount, info, formatCount = 0, samples = "") {
  const byte = (value) => value.toString(16).padStart(2, "0");
  const sizes = [28 + fromHex(info).length, fromHex(samples).length];
  return sizes.map((size) => `${byte(size)}000000`).join("") +
    `00000000 00000000 01000000 0100807f ${byte(infoCount)}00 0100 020000${byte(formatCount)}` +
    `07 1741 00 ${info} ${samples}`;
}

Deno.test("BCF holds the specification's worked record", async () => {
  const field = (kind, id, type) => `##${kind}=<ID=${id},Number=.,Type=${type},Description="">\n`;
  const header = "##fileformat=VCFv4.5\n##contig=<ID=chrM>\n##contig=<ID=chr1>\n" +
    field("FORMAT", "GT", "String") +
    ["GQ", "DP", "AD", "PL"].map((id) => field("FORMAT", id, "Integer")).join("") +
    field("INFO", "HM3", "Flag") + field("INFO", "AC", "Integer") + field("INFO", "AN", "Integer") +
    field("INFO", "AA", "String") + tabbed("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c");
  const line = tabbed(
    "chr1 101 rs123 A C 30.1 PASS HM3;AC=3;AN=6;AA=C GT:GQ:DP:AD:PL " +
      "0/0:10:32:32,0:0,10,100 0/1:10:48:32,16:10,0,100 1/1:10:64:0,64:100,10,0",
  );
  const hex = `33000000 2a000000 01000000 64000000 01000000 cdccf041 0400 0200 030000 05
    577273313233 1741 1743 1100 110600 11071103 11081106 11091743
    1101 21 020202040404  1102 11 0a0a0a  1103 11 203040  1104 21 200020100040
    1105 31 000a640a0064640a00`;
  assert.deepEqual(recordsOf(await bcfOf(header + line, PLAIN)), fromHex(hex));
  assert.equal(await textOf(readVcf(fileOf(header, hex))), header + line);
});

Deno.test("BCF holds genotypes as the specification's table does", async () => {
  for (
    const [calls, hex] of [
      ["0/1 1/1", "21 0204 0404"],
      ["0|1 ./.", "21 0305 0000"],
      ["9|. .|9", "21 1501 0115"],
      ["10/0 0/10", "21 1602 0216"],
      ["0 1", "11 03 05"],
      ["0/1/2 0/1|2", "31 020406 020407"],
      ["0 0/1", "21 0381 0204"],
      ["|0/1 /0|1", "21 0304 0205"],
      ["/0 |.", "11 02 01"],
      [". .|.", "21 0081 0101"],
      ["63/0 0", "22 80000200 03000180"],
    ]
  ) {
    const line = tabbed(`chr1 1 . A . . . . GT ${calls}`);
    const bcf = await bcfOf(headerOf(undefined, "4.4") + line, PLAIN);
    assert.deepEqual(recordsOf(bcf), fromHex(site(0, "", 1, `1109 ${hex}`)), calls);
    assert.equal(await linesOf(readVcf(bcf)), line);
  }
});

Deno.test("BCF gives back seeded cohorts, plain or BGZF and cut anywhere", async () => {
  for (const samples of [0, 1, 40]) {
    const { text } = cohort({ count: 900, samples });
    assert.equal(await textOf(readVcf(await bcfOf(text))), text);
    assert.equal(await textOf(readVcf(chunked(await bcfOf(text, PLAIN), [1, 2, 7, 900]))), text);
  }
  assert.equal(await textOf(readVcf(await bcfOf(headerOf()))), headerOf());
});

Deno.test("BCF keeps the meaning of values that it spells otherwise", async () => {
  const wide = "-2147483640,2147483647,-120,-121,127,128,-32760,-32761,32767,32768";
  for (
    const [given, expected = given] of [
      ...wide.split(",").map((value) => [`N=${value},. . . .`]),
      ["AF=0.50,+1E3,.5,5.,1e-5,-0 . . .", "AF=0.5,1000,0.5,5,1e-05,-0 . . ."],
      ["AF=NaN,-Inf,infinity,0.123456789 . . .", "AF=nan,-inf,inf,0.12345679 . . ."],
      ["DP;DB=0;S=.; GT:DP:FT 0/1 .", "DP;DB=0;S=. GT:DP:FT 0/1:.:. .:.:."],
      ["DP=+007 GT:AD |0|1: 0:1,,2", "DP=7 GT:AD 0|1:. 0:1,.,2"],
      [`S=${"x".repeat(70_000)} FT ${"y".repeat(200)} z`],
    ]
  ) {
    const bcf = await bcfOf(headerOf() + tabbed(`chr1 0 . A . . . ${given}`));
    assert.equal(await linesOf(readVcf(bcf)), tabbed(`chr1 0 . A . . . ${expected}`));
  }
  const line = tabbed("chr1 1 . A . . . . DP 1 2");
  assert.equal(await linesOf(readVcf(await bcfOf(headerOf() + line.replace("\n", "  \n")))), line);
});

Deno.test("writeFloat gives the fewest digits that read back to the same bits", () => {
  const [roll, out, float] = [dice(3), new Uint8Array(16), new Float32Array(1)];
  const bits = new Int32Array(float.buffer);
  for (let i = 0; i < 30_000; i++) {
    if (i % 2) bits[0] = roll(65536) << 16 | roll(65536);
    else float[0] = roll(10 ** (1 + roll(9))) / 10 ** roll(12);
    if (!Number.isFinite(float[0])) continue;
    const end = writeFloat(out, 0, bits[0]);
    const text = decode(out.subarray(0, end));
    assert.equal(Math.fround(Number(text)), float[0], text);
    assert.equal(readFloat(out, 0, end), bits[0], text);
    const digits = text.replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, "").length;
    if (digits > 1) assert.notEqual(Math.fround(float[0].toPrecision(digits - 1)), float[0], text);
  }
});

Deno.test("readVcf takes the forms that other writers of BCF choose", async () => {
  for (
    const [hex, expected] of [
      [site(1, "1105 1101"), "DB . . ."],
      [site(1, "1103 01"), "DP=. . . ."],
      [site(1, "120300 1301000000"), "DP=1 . . ."],
      [site(1, "1106 47613b0900"), "S=a%3B%09 . . ."],
      [site(0, "", 2, "1109 21 8081 8181  110c 27 0700 3a00"), ". GT:FT .:. .:%3A"],
      // Before VCF 4.4, the first allele's phase means nothing.
      [site(0, "", 1, "1109 21 0205 0304"), ". GT 0|1 0/1"],
    ]
  ) {
    const reader = readVcf(fileOf(headerOf(), hex));
    assert.equal(await linesOf(reader), tabbed(`chr1 1 . A . . . ${expected}`));
  }
});

Deno.test("BCF follows IDX, hides it, and appends under it", async () => {
  using dir = tempDir();
  const header = (contig, b, a) =>
    `##fileformat=VCFv4.2\n##contig=<ID=c${contig}>\n##INFO=<${b}ID=B,Number=0,Type=Flag>\n` +
    `##INFO=<ID=A,Number=0,Type=Flag${a},Description="x,IDX=1">\n` +
    tabbed("#CHROM POS ID REF ALT QUAL FILTER INFO");
  const record = "20000000 00000000 03000000 00000000 01000000 0100807f 0100 0100 00000000 " +
    "07 1741 00 122c01 00";
  const path = dir.at("x.bcf");
  Deno.writeFileSync(path, fileOf(header(",IDX=3", "IDX=300,", ",IDX=2"), record));
  const more = tabbed("c 2 . C . . . A;B");
  await writeVcf(path, readVcf(encode(header("", "", "") + more)), { append: true, ...PLAIN });
  assert.equal(await textOf(readVcf(path)), header("", "", "") + tabbed("c 1 . A . . . B") + more);
  for (const [b, a] of [["IDX=2,", ",IDX=2"], ["IDX=x,", ""], ["IDX=2000000000,", ""]]) {
    await assert.rejects(readVcf(fileOf(header("", b, a))).header(), { code: "invalid-header" });
  }
});

Deno.test("writeVcf refuses what BCF cannot hold, and leaves no file", async () => {
  using dir = tempDir();
  for (
    const [line, code, message] of [
      ["chr9 5 . A . . . . . . .", "undeclared-contig", /"chr9:5".*needs a ##contig line/],
      ["chr1 5 . A . . low . . . .", "undeclared-key", /FILTER "low" is not in the header/],
      ["chr1 5 . A . . . DP=1;AD=1 . . .", "undeclared-key", /INFO "AD" is not in the header/],
      ["chr1 5 . A . . . . GT:AF 0 0", "undeclared-key", /FORMAT "AF" is not in the header/],
      ["chr1 5 . A . . . DP=1.5 . . .", "invalid-value", /INFO "DP" has "1.5", expected an int/],
      ["chr1 5 . A . . . DP=2147483648 . . .", "invalid-value", /to 2147483647/],
      ["chr1 5 . A . . . DP=-2147483641 . . .", "invalid-value", /from -2147483640/],
      ["chr1 5 . A . . . AF=1e39 . . .", "invalid-value", /fits 32 bits/],
      ["chr1 5 . A . high . . . . .", "invalid-value", /QUAL has "high"/],
      ["chr1 2147483648 . A . . . . . . .", "invalid-value", /POS has/],
      ["chr1 5 . A . . . . GT 0/ 0", "invalid-value", /FORMAT "GT" has "0\/"/],
      ["chr1 5 . A . . . . GT |0/1 0", "invalid-value", /until VCF 4.4/],
      ["chr1 5 . A . . . . DP:DP 1:2 1:2", "invalid-record", /"DP" comes twice/],
      ["chr1 5 . A . . . . GT 0 0:7", "invalid-record", /sample 2 more values/],
      ["chr1 5 . A . . . S=a\0b . . .", "invalid-value", /no NUL/],
      [`chr1 5 . A ${"C,".repeat(65534)}C . . . . . .`, "limit", /ALT has 65535 entries/],
    ]
  ) {
    const records = readVcf(encode(headerOf() + tabbed(line)));
    await assert.rejects(writeVcf(dir.at("x.bcf"), records), { code, message });
  }
  assert.deepEqual(dir.names(), []);
});

Deno.test("createVcfWritable writes BCF by its extension", async () => {
  using dir = tempDir();
  const { text } = cohort({ count: 90 });
  await readVcf(encode(text)).readable.pipeTo(createVcfWritable(dir.at("x.bcf")));
  assert.equal(await textOf(readVcf(dir.at("x.bcf"))), text);
});

Deno.test("readVcf says what is wrong with BCF, after the records before it", async () => {
  for (
    const [hex, code, message] of [
      [site(1, "1163 00"), "invalid-record", /"chr1:1" at byte \d+: it uses key 99/],
      [site(1, "1103 14"), "invalid-record", /unknown type 4/],
      [site(1, "1103 1183"), "invalid-record", /reserved value/],
      [site(1, "1103 f113ffffff7f"), "invalid-record", /larger than the record/],
      [site(0, "00"), "invalid-record", /do not fill/],
      [site(0, "", 1, "1109 11 fe02"), "invalid-record", /negative allele/],
      [site(0, "", 1, "1109 11 02").replace("020000", "010000"), "invalid-record", /1 samples/],
      [site(0, "").replace("1741", "1709"), "invalid-record", /holds a tab/],
      [site(0, "").replace("1c000000", "ffffff7f"), "limit", /maxRecordBytes/],
      [site(0, "").trim().slice(0, -2), "truncated", /ends inside it/],
    ]
  ) {
    const { records, error } = await outcome(readVcf(fileOf(headerOf(), site(0, "") + hex)));
    assert.deepEqual([records.length, error.code], [1, code]);
    assert.match(error.message, message);
  }
  const file = fileOf(headerOf());
  await assert.rejects(readVcf(file.with(4, 1)).header(), /version is 2.1, expected 2.2/);
  await assert.rejects(readVcf(file.slice(0, -1)).header(), { code: "truncated" });
  await assert.rejects(readVcf(file, { maxHeaderBytes: 99 }).header(), { code: "limit" });
  const bgzf = await bcfOf(cohort({ count: 9 }).text);
  assert.match((await outcome(readVcf(bgzf.slice(0, -28)))).error.message, /end marker/);
});

Deno.test("readVcf ends seeded mutations of BCF in sound records or a ParseError", async () => {
  const bcf = await bcfOf(cohort({ count: 24 }).text, PLAIN);
  const roll = dice(7);
  let refused = 0;
  for (let i = 0; i < 1000; i++) {
    const from = i % 4 ? bcf.length - recordsOf(bcf).length : 0;
    const copy = bcf.slice();
    copy.set(mutated(bcf.subarray(from), roll), from);
    const { records, error } = await outcome(readVcf(copy));
    if (error) refused++;
    for (const record of records) {
      const columns = decode(record.bytes).split("\t").length;
      const { length } = record.header.samples;
      assert.equal(columns, length > 0 ? 9 + length : 8);
      try {
        if (i % 8 === 0) record.toObject();
      } catch (error) {
        assert.ok(error instanceof ParseError, error);
      }
    }
  }
  assert.ok(refused > 200 && refused < 950, `${refused}`);
});
