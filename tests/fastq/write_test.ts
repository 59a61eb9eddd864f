import assert from "node:assert/strict";
import { readFasta } from "../../fasta/mod.ts";
import { parseFastq, readFastq, stringifyFastq, writeFastq } from "../../fastq/mod.ts";
import { check, decode, encode, fc, tempDir } from "../_support.ts";
import { fastqRecord } from "./_arbitraries.ts";
import { latin1, letters, read, written } from "./_ways.ts";

const records = fc.array(fastqRecord, { maxLength: 6 });
const GOOD = read("r", "ACGT", "IIII");

Deno.test("writeFastq() then readFastq() is the identity", () =>
  check(fc.asyncProperty(records, async (records) => {
    assert.deepEqual(parseFastq(stringifyFastq(records)), records);
    const bytes = await written((to) => writeFastq(to, records));
    assert.deepEqual(await Array.fromAsync(readFastq(bytes)), records);
  })));

Deno.test("writeFastq() gives back the text, from a reader or from records with layout", () => {
  const laidOut = fc.tuple(fastqRecord, fc.constantFrom(" ", "\t", "  "), fc.boolean())
    .map(([{ id, description, sequence, quality }, separator, repeats]) => {
      const header = id + separator + description;
      return `@${header}\n${sequence}\n+${repeats ? header : ""}\n${quality}\n`;
    });
  return check(fc.asyncProperty(fc.array(laidOut), async (texts) => {
    const text = texts.join("");
    assert.equal(stringifyFastq(parseFastq(text, { layout: true })), text);
    const bytes = encode(text);
    assert.deepEqual(await written((to) => writeFastq(to, readFastq(bytes))), bytes);
  }));
});

Deno.test("stringifyFastq() makes a + line that repeated the header follow it", () => {
  for (const [header, title] of [["a x", "a x"], ["a x", "a x "]]) {
    const [record] = parseFastq(`@${header}\nA\n+${title}\nI\n`, { layout: true });
    assert.equal(stringifyFastq([{ ...record, id: "b" }]), "@b x\nA\n+b x\nI\n");
  }
});

const COPIES = {
  "header bytes that are not UTF-8": [
    latin1("@\xb5 5\xb5m \xff\xc3\nA\n+\xb5 5\xb5m \xff\xc3\nI\n"),
  ],
  "colour space with no primer quality": [encode("@a\nT01.\n+\nIII\n")],
  "a read larger than a buffer": [
    encode(`@a\n${letters(3e5)}\n+\n${letters(3e5, "!I~")}\n@b\nA\n+\nI\n`),
  ],
  "nothing": [encode("")],
  "wrapped CRLF as four lines": [
    encode("@a\r\nAC\r\nG\r\n+a\r\n@\r\n+I\r\n"),
    encode("@a\nACG\n+a\n@+I\n"),
  ],
};
for (const [name, [input, output = input]] of Object.entries(COPIES)) {
  Deno.test(`writeFastq() copies ${name}`, async () => {
    for (
      const from of [
        readFastq(input),
        parseFastq(input, { layout: true }),
        readFastq(input).batches(),
      ]
    ) {
      assert.deepEqual(await written((to) => writeFastq(to, from)), output);
    }
  });
}

const UNWRITABLE = {
  "a space in the ID": [{ id: "a b" }, /id has " " at position 2/],
  "no ID": [{ id: undefined }, /id is undefined/],
  "a line end in the description": [{ description: "a\rb" }, /description has "\\r"/],
  "a line end in the bases": [{ sequence: "AC\nT" }, /sequence has "\\n"/],
  "a + in the bases": [{ sequence: "+CGT" }, /sequence has "\+"/],
  "no quality": [{ quality: undefined }, /quality is undefined/],
  "a short quality": [{ quality: "III" }, /length is 3, expected 4/],
  "a long colour-space quality": [{ sequence: "T01" }, /length is 4, expected 3/],
  "a space in the quality": [{ quality: "II I" }, /quality has " "/],
  "a line end in the + line": [{ layout: { plus: "\n" } }, /\+ line has "\\n"/],
  "a + line that names another read": [{ layout: { plus: "other" } }, /\+ line says "other"/],
  "another separator": [{ description: "x", layout: { separator: "|" } }, /separator has "\|"/],
};
for (const [name, [change, message]] of Object.entries(UNWRITABLE)) {
  Deno.test(`writeFastq() refuses ${name}, and leaves no file`, async () => {
    using dir = tempDir();
    const records = [GOOD, { ...GOOD, ...change }];
    assert.throws(() => stringifyFastq(records), { name: "TypeError", message });
    await assert.rejects(writeFastq(dir.at("a.fq"), records), { name: "TypeError", message });
    assert.deepEqual(dir.names(), []);
  });
}

Deno.test("stringifyFastq() either refuses a record or writes what reads back", () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 3 });
  const [name, field] = [text("aaaa@+#µ \t\n"), text("AAAATT00.+@ \r")];
  const layout = fc.record({ plus: fc.oneof(name, fc.constant(true)) }, { requiredKeys: [] });
  const record = fc.record({
    id: name,
    description: name,
    sequence: field,
    quality: field,
    layout,
  });
  let accepted = 0;
  check(
    fc.property(record, ({ layout, ...fields }) => {
      let written;
      try {
        written = stringifyFastq([{ ...fields, layout }, GOOD]);
      } catch (error) {
        return assert.match(error.message, /^Cannot write record/);
      }
      accepted++;
      assert.deepEqual(parseFastq(written), [fields, GOOD]);
    }),
    5000,
  );
  assert.ok(accepted > 100, `${accepted}`);
});

Deno.test("writeFastq() refuses FASTA", () =>
  assert.rejects(written((to) => writeFastq(to, readFasta(encode(">a\nA\n")))), /no qualities/));

Deno.test("writeFastq() takes a record with no description", async () => {
  const bytes = await written((to) => writeFastq(to, [{ id: "a", sequence: "A", quality: "I" }]));
  assert.equal(decode(bytes), "@a\nA\n+\nI\n");
});
