import assert from "node:assert/strict";
import { readBarcodes } from "../../fastx/mod.ts";
import { encode } from "../_support.ts";

const pairs = async (sheet, options) =>
  (await readBarcodes(typeof sheet === "string" ? encode(sheet) : sheet, options))
    .map(({ name, barcode }) => `${name}=${barcode}`);

const CLEAN = "sample\tbarcode\nliver\tACGTAC\n007\tTTGACC\n";

Deno.test("readBarcodes reads a sheet however it was saved", async () => {
  const utf16 = new Uint16Array([0xfeff, ...encode(CLEAN)]);
  for (
    const sheet of [
      CLEAN,
      new Uint8Array(utf16.buffer),
      `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
      CLEAN.replaceAll("\n", "\r").replaceAll("\t", ","),
      "sep=;\nRun 7;;\n;;\nSample;Barcode;\nliver;acgtac;\n;;\n007; TTGACC\u00a0;\n",
      '"sample","note","barcode"\n"liver","a, ""b""\nc","ACGTAC"\n"007","","TTGACC"',
      "# plate 1\nliver  ACGTAC\n007 TTGACC\n",
      "ACGTAC\tliver\nTTGACC\t007\n",
      ">liver left\n^ACGTAC\n>007\nTTG\nACC\n",
      "#SampleID\tBarcodeSequence\tLinkerPrimerSequence\nliver\tACGTAC\tGTGCCAGC\n007\tTTGACC\tGTGCCAGC\n",
      "[Header]\nDate,1\n[Settings]\nAdapter,AGATCGGAAG\n[Data]\nLane,Sample_ID,I7_Index_ID,index\n" +
      "1,liver,N701,ACGTAC\n1,007,N702,TTGACC\n[Cloud_Data]\nx,ACGT\n",
      "sample,barcode,ATAC\nliver,ACGTAC,yes\n007,TTGACC,no\n",
    ]
  ) assert.deepEqual(await pairs(sheet), ["liver=ACGTAC", "007=TTGACC"], sheet);
});

Deno.test("readBarcodes joins dual indexes, i7 first, and tells names from bases", async () => {
  for (
    const sheet of [
      "GATA,ACGT,TTGA",
      "GATA,ACGT-TTGA",
      "name,i5,i7\nGATA,TTGA,ACGT",
      "index,index2,name\nACGT,TTGA,GATA",
    ]
  ) assert.deepEqual(await pairs(sheet), ["GATA=ACGT+TTGA"], sheet);
  const sheet = "sample,barcode\nbarcode01,ACGT\nbc2,TTGA\n";
  assert.deepEqual(await pairs(sheet), ["barcode01=ACGT", "bc2=TTGA"]);
});

Deno.test("readBarcodes names the line of a faulty row", async () => {
  for (
    const [sheet, line, message] of [
      [`${CLEAN}x\tACGTA0\n`, 4, /"x" has "ACGTA0", expected only bases/],
      [CLEAN + CLEAN, 4, /"sample" has "barcode"/],
      [`${CLEAN}x\n`, 4, /"x" has no barcode/],
      [`${CLEAN}\tACGTAA\n`, 4, /no sample name/],
      ["sample,barcode\nx,\ny,ACGT\n", 2, /"x" has no barcode/],
      ["sample,barcode\nbc1,barcode01\ny,ACGT\nz,TTGA\n", 2, /"bc1" has "barcode01"/],
      ['a,ACGT\n"b,TTGA\n', 2, /never closed/],
      ["sample,barcode\n", 1, /found no samples/],
    ]
  ) await assert.rejects(pairs(sheet), { code: "barcode-sheet", line, message }, sheet);
  await assert.rejects(pairs("@r\nACGT\n+\nIIII\n"), { code: "wrong-format" });
});

Deno.test("readBarcodes warns of a name in a code page", async () => {
  const warnings = [];
  const sheet = new Uint8Array([...encode(`${CLEAN}5 `), 0xb5, ...encode("l\tGGGGGG\n")]);
  await pairs(sheet, { onWarning: ({ code, line }) => warnings.push([code, line]) });
  assert.deepEqual(warnings, [["sheet-encoding", 4]]);
});

Deno.test("readBarcodes warns of a first row that may be a sample", async () => {
  const codes = [];
  await pairs("x,\ny,ACGT\n", { onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual(codes, ["sheet-title"]);
});
