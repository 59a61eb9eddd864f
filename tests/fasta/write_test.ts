import assert from "node:assert/strict";
import { parseFasta, readFasta, stringifyFasta, writeFasta } from "../../fasta/mod.ts";
import { readFastq } from "../../fastq/mod.ts";
import { check, chunked, decode, encode, fc, tempDir } from "../_support.ts";
import { fastaRecord } from "../fastq/_arbitraries.ts";
import { contig, latin1, letters, wrap, written } from "../fastq/_ways.ts";

const GOOD = contig("a", "ACGT");

Deno.test("writeFasta() then readFasta() is the identity, at any width", () =>
  check(fc.asyncProperty(fc.array(fastaRecord), fc.nat(80), async (records, lineWidth) => {
    assert.deepEqual(parseFasta(stringifyFasta(records, { lineWidth })), records);
    const bytes = await written((to) => writeFasta(to, records, { lineWidth }));
    assert.deepEqual(await Array.fromAsync(readFasta(bytes)), records);
  })));

Deno.test("writeFasta() gives back the text, from a reader or from records with layout", () => {
  const blank = fc.constantFrom(" ", "\t", "  ");
  const laidOut = fc.tuple(
    fastaRecord,
    blank,
    fc.constantFrom("", " "),
    fc.integer({ min: 1, max: 80 }),
  )
    .map(([{ id, description, sequence }, separator, end, width]) =>
      `>${id}${separator}${description}${end}\n${sequence && `${wrap(sequence, width)}\n`}`
    );
  return check(fc.asyncProperty(fc.array(laidOut), async (texts) => {
    const text = texts.join("");
    assert.equal(stringifyFasta(parseFasta(text, { layout: true })), text);
    const bytes = encode(text);
    assert.deepEqual(await written((to) => writeFasta(to, readFasta(bytes))), bytes);
  }));
});

Deno.test("writeFasta() wraps a record that comes in pieces at any width, never holding it", () => {
  const all = letters(600_000);
  const width = fc.oneof(
    fc.integer({ min: 1, max: 100 }),
    fc.integer({ min: 60_000, max: 700_000 }),
    fc.constantFrom(65_536, 229_375),
  );
  const length = fc.oneof(fc.integer({ min: 2e5, max: 6e5 }), fc.constantFrom(229_375, 458_750));
  const lineWidth = fc.oneof(width, fc.constantFrom(0, undefined));
  const size = fc.constantFrom(65_536, 100_003, 1e6);
  return check(
    fc.asyncProperty(length, width, lineWidth, size, async (length, width, lineWidth, size) => {
      const textAt = (width) => `>a\n${wrap(all.slice(0, length), width)}\n>b\nA\n`;
      const reader = readFasta(chunked(encode(textAt(width)), [size]), { maxRecordBytes: 1000 });
      const bytes = await written((to) => writeFasta(to, reader, { lineWidth }));
      assert.ok(decode(bytes) === textAt((lineWidth ?? width) || Infinity));
    }),
    40,
  );
});

const COPIES = {
  "header bytes that are not UTF-8": [latin1(">\xb5 5\xb5m \xff\xc3\nAC\n")],
  "kept comments": [latin1("#1\n;\xb5\n>a\nAC\nG\n>b\nA\n;3\n>c\n")],
  "a comment within a record to before it": [encode(">a\nA\n#x\nC\n"), encode("#x\n>a\nA\nC\n")],
  "a header larger than a buffer": [
    encode(`>a ${"x".repeat(3e5)}\n${wrap(letters(3e5), 70)}\n>b\nA\n`),
  ],
  "nothing": [encode("")],
};
for (const [name, [input, output = input]] of Object.entries(COPIES)) {
  Deno.test(`writeFasta() copies ${name}`, async () => {
    const options = { layout: true, keepComments: true };
    const reader = () => readFasta(input, options);
    for (const from of [reader(), parseFasta(input, options), reader().batches()]) {
      assert.deepEqual(await written((to) => writeFasta(to, from)), output);
    }
  });
}

Deno.test("writeFasta() drops the qualities of reads, and leaves a caller's batch as it was", async () => {
  const reads = encode("@r x\nACG\n+r x\nIII\n");
  assert.equal(decode(await written((to) => writeFasta(to, readFastq(reads)))), ">r x\nACG\n");
  const [batch] = await Array.fromAsync(readFastq(reads).batches());
  assert.equal(stringifyFasta([batch], { lineWidth: 2 }), ">r x\nAC\nG\n");
  assert.equal([...batch][0].quality, "III");
});

const UNWRITABLE = {
  "a tab in the ID": [{ id: "a\tb" }, /id has "\\t"/],
  "a line end in the description": [{ description: "x\n>b" }, /description has "\\n"/],
  "a > in the sequence": [{ sequence: "A>" }, /sequence has ">" at position 2/],
  "a space in the sequence": [{ sequence: "A C" }, /sequence has " "/],
  "no sequence": [{ sequence: null }, /sequence is null/],
  "a comment with no mark": [{ comments: ["x"] }, /comment "x" does not start with/],
  "an empty comment": [{ comments: [""] }, /comment "" does not start with/],
  "a comment of two lines": [{ comments: ["#a\nb"] }, /comment has "\\n"/],
  "comments that are one string": [{ comments: "##" }, /not an array/],
};
for (const [name, [change, message]] of Object.entries(UNWRITABLE)) {
  Deno.test(`writeFasta() refuses ${name}, and leaves no file`, async () => {
    using dir = tempDir();
    const records = [GOOD, { ...GOOD, ...change }];
    assert.throws(() => stringifyFasta(records), { name: "TypeError", message });
    await assert.rejects(writeFasta(dir.at("a.fa"), records), { name: "TypeError", message });
    assert.deepEqual(dir.names(), []);
  });
}

Deno.test("stringifyFasta() refuses a width that is not a whole number", () => {
  for (const lineWidth of [-1, 1.5, NaN, "60"]) {
    assert.throws(() => stringifyFasta([GOOD], { lineWidth }), RangeError);
    assert.throws(() => stringifyFasta([{ ...GOOD, layout: { lineWidth } }]), RangeError);
  }
});
