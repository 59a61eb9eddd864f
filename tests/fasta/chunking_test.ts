import assert from "node:assert/strict";
import { encodeText } from "../../internal/text.ts";
import { check, encode, fc } from "../_support.ts";
import {
  chunkSizes,
  damage,
  edits,
  fastaRecord,
  headerOf,
  lineEnd,
} from "../fastq/_arbitraries.ts";
import { contig, fasta, wrap } from "../fastq/_ways.ts";

const WINDOW = 256 * 1024;

const laidOut = fc.tuple(fastaRecord, fc.integer({ min: 1, max: 80 }), lineEnd)
  .map(([record, width, end]) => {
    const text = `>${headerOf(record)}\n${wrap(record.sequence, width)}\n`;
    return { record, text: text.replaceAll("\n", end) };
  });
const file = fc.array(laidOut, { maxLength: 6 }).map((all) => ({
  records: all.map(({ record }) => record),
  text: all.map(({ text }) => text).join(""),
}));
const options = fc.record({
  layout: fc.boolean(),
  keepComments: fc.boolean(),
  hashComments: fc.boolean(),
  pedantic: fc.constantFrom(false, false, false, true),
  digits: fc.constantFrom("refuse", "drop", "keep"),
});

Deno.test("readFasta() gives the records that were laid out, in any chunks", () =>
  check(
    fc.asyncProperty(file, chunkSizes, async ({ records, text }, sizes) => {
      assert.deepEqual(await fasta.observe(encodeText(text), sizes), {
        records,
        skipped: 0,
        warnings: [],
      });
    }),
    200,
  ));

Deno.test("readFasta() meets damage alike in any chunks, with any options", () =>
  check(
    fc.asyncProperty(file, edits, chunkSizes, options, async ({ text }, edits, sizes, options) => {
      const bytes = encodeText(damage(text, edits));
      const whole = await fasta.observe(bytes, [WINDOW], options);
      assert.deepEqual(await fasta.observe(bytes, sizes, options), whole);
    }),
    500,
  ));

// What comes before ends just short of the edge, so that the random records lie across it.
const EDGES = {
  "the window's edge": (gap) => `>p\n${"A".repeat(WINDOW - gap - 4)}\n`,
  "the end of a batch's bytes": (gap) => `>p\n${"A".repeat(WINDOW * 7 / 8 - gap)}\n`,
  "the end of a batch's records": (gap) => ">p\nA\n".repeat(3200 - gap % 6),
};
for (const [name, before] of Object.entries(EDGES)) {
  Deno.test(`readFasta() meets records and damage at ${name} as it does elsewhere`, () =>
    check(
      fc.asyncProperty(
        file,
        edits,
        fc.nat(120),
        fc.boolean(),
        async ({ text }, edits, gap, keepComments) => {
          const tail = `>first\n${damage(text, edits)}`;
          const prefix = before(gap);
          const lines = prefix.split("\n").length - 1;
          const options = { keepComments, layout: true };
          const alone = await fasta.observe(encodeText(tail), [WINDOW], options);
          const far = await fasta.observe(encodeText(prefix + tail), [2 * WINDOW], options);
          assert.deepEqual(far.records.slice(lines / 2), alone.records);
          const { code, line, byteOffset, recordId } = alone.error ?? {};
          assert.deepEqual(
            far.error && [far.error.code, far.error.line, far.error.byteOffset, far.error.recordId],
            alone.error && [code, line + lines, byteOffset + prefix.length, recordId],
          );
        },
      ),
      60,
    ));
}

Deno.test("readFasta() reads more empty records than a batch holds", async () => {
  for (const count of [3199, 3200, 3201, 7000]) {
    const { records } = await fasta.observe(encode(">\n".repeat(count)), [WINDOW]);
    assert.deepEqual(records, Array(count).fill(contig("", "")));
  }
});
