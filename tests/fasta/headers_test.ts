import assert from "node:assert/strict";
import { countFasta, parseFasta, readFastaHeaders, stringifyFasta } from "../../fasta/mod.ts";
import { check, chunked, encode, fc, outcome } from "../_support.ts";

const headers = (text, options) => Array.fromAsync(readFastaHeaders(new Blob([text]), options));

Deno.test("readFastaHeaders() gives the ID, description and length of each record", async () => {
  assert.deepEqual(await headers("; note\n>a one two \r\nAC GT\n\nA\n>b\t>x\n>\nMK*\n>c \nA"), [
    { id: "a", description: "one two", length: 5 },
    { id: "b", description: ">x", length: 0 },
    { id: "", description: "", length: 3 },
    { id: "c", description: "", length: 1 },
  ]);
  assert.deepEqual(await headers(""), []);
  assert.deepEqual(await countFasta(new Blob([])), { records: 0, bases: 0 });
});

Deno.test("readFastaHeaders() and countFasta() do not hold a record", async () => {
  const text = `>a\nAC\n>long one\n${"ACGT".repeat(300_000)}\n>z\nA\n`;
  const options = { maxRecordBytes: 100, keepComments: true };
  assert.deepEqual((await headers(text, options)).map(({ length }) => length), [2, 1_200_000, 1]);
  assert.deepEqual(await countFasta(new Blob([text]), options), { records: 3, bases: 1_200_003 });
});

Deno.test("readFastaHeaders() and countFasta() refuse what readFasta() does", async () => {
  const text = encode(">a\nAC\n>b\nAC>c\nA\n");
  const { records, error } = await outcome(readFastaHeaders(text));
  assert.deepEqual([records.length, error.code, error.line], [1, "joined-records", 4]);
  await assert.rejects(countFasta(text), { code: "joined-records", line: 4 });
  await assert.rejects(countFasta(encode("@r\nA\n+\nI\n")), { code: "wrong-format" });
});

Deno.test("readFastaHeaders() agrees with parseFasta() however the text is cut", async () => {
  const record = fc.record({
    id: fc.stringMatching(/^[!-~µ]{0,6}$/),
    description: fc.stringMatching(/^[ -~\t]{0,6}$/),
    sequence: fc.stringMatching(/^[ACGTn*-]{0,30}$/),
  });
  await check(fc.asyncProperty(fc.array(record), fc.integer({ min: 1, max: 9 }), async (all, n) => {
    const text = encode(stringifyFasta(all, { lineWidth: n }));
    assert.deepEqual(
      await Array.fromAsync(readFastaHeaders(chunked(text, [n, 17]))),
      parseFasta(text).map(({ sequence, ...rest }) => ({ ...rest, length: sequence.length })),
    );
  }));
});
