import assert from "node:assert/strict";
import { readFastq } from "../../fastq/mod.ts";
import { encodeText } from "../../internal/text.ts";
import { check, encode, fc } from "../_support.ts";
import { chunkSizes, damage, edits, fastqRecord, headerOf, lineEnd } from "./_arbitraries.ts";
import { fastq, read, wrap } from "./_ways.ts";

const WINDOW = 256 * 1024;

const laidOut = fc.tuple(fastqRecord, fc.constantFrom(99, 99, 3, 16), fc.boolean(), lineEnd)
  .map(([record, width, repeats, end]) => {
    const header = headerOf(record);
    const [sequence, quality] = [wrap(record.sequence, width), wrap(record.quality, width)];
    const text = `@${header}\n${sequence}\n+${repeats ? header : ""}\n${quality}\n`;
    return { record, text: text.replaceAll("\n", end) };
  });
const file = fc.array(laidOut, { maxLength: 6 }).map((all) => ({
  records: all.map(({ record }) => record),
  text: all.map(({ text }) => text).join(""),
}));

Deno.test("readFastq() gives the records that were laid out, in any chunks", () =>
  check(
    fc.asyncProperty(file, chunkSizes, async ({ records, text }, sizes) => {
      const seen = await fastq.observe(encodeText(text), sizes);
      assert.deepEqual(seen, { records, skipped: 0, warnings: [] });
    }),
    200,
  ));

for (const options of [{ layout: true }, { lenient: true, layout: true }]) {
  Deno.test(`readFastq() meets damage alike in any chunks, with ${Object.keys(options)}`, () =>
    check(
      fc.asyncProperty(file, edits, chunkSizes, async ({ text }, edits, sizes) => {
        const bytes = encodeText(damage(text, edits));
        const whole = await fastq.observe(bytes, [WINDOW], options);
        assert.deepEqual(await fastq.observe(bytes, sizes, options), whole);
      }),
      400,
    ));
}

// What comes before ends just short of the edge, so that the random records lie across it.
const EDGES = {
  "the window's edge": (gap) => `@${"x".repeat(WINDOW - gap - 9)}\nA\n+\nI\n`,
  "the end of a full batch": (gap) => "@p\nA\n+\nI\n".repeat(3200 - gap % 4),
};
for (const [name, before] of Object.entries(EDGES)) {
  Deno.test(`readFastq() meets records and damage at ${name} as it does elsewhere`, () =>
    check(
      fc.asyncProperty(
        file,
        edits,
        fc.nat(120),
        fc.boolean(),
        async ({ text }, edits, gap, lenient) => {
          const tail = `@first\nA\n+\nI\n${damage(text, edits)}`;
          const prefix = before(gap);
          const lines = prefix.split("\n").length - 1;
          const alone = await fastq.observe(encodeText(tail), [WINDOW], { lenient });
          const far = await fastq.observe(encodeText(prefix + tail), [2 * WINDOW], { lenient });
          assert.deepEqual(far.records.slice(lines / 4), alone.records);
          assert.equal(far.skipped, alone.skipped);
          const { code, line, byteOffset } = alone.error ?? {};
          assert.deepEqual(
            far.error && [far.error.code, far.error.line, far.error.byteOffset],
            alone.error && [code, line + lines, byteOffset + prefix.length],
          );
        },
      ),
      60,
    ));
}

Deno.test("readFastq() keeps order and line numbers over many batches", async () => {
  const records = Array.from({ length: 20_000 }, (_, i) => read(`r${i}`, "ACG", "@+I"));
  for (const end of ["\n", "\r\n", "\r"]) {
    const text = records.map(({ id }) => `@${id}\nACG\n+\n@+I\n`).join("") + "@last\nA";
    const seen = await fastq.observe(encode(text.replaceAll("\n", end)), [WINDOW + 1]);
    assert.deepEqual([seen.records, seen.error.line], [records, 80_002]);
  }
});

Deno.test("readFastq() gives every whole record of a large chunk before it asks for more", async () => {
  const plain = `@r\n${"A".repeat(20)}\n+\n${"I".repeat(20)}\n`;
  // The kernel stops at a full batch, at a blank line, and at a wrapped record.
  const wrapped = "@r\nAC\nGT\n+\nII\nII\n";
  for (const [count, last] of [[3200, plain], [3000, `\n${plain}`], [3000, wrapped]]) {
    let given = 0;
    const chunks = async function* () {
      yield encode(`${plain.repeat(count)}${last}@cut\nAC`);
      throw new Error(`asked after ${given}`);
    };
    await assert.rejects(async () => {
      for await (const _ of readFastq(chunks())) given++;
    }, { message: `asked after ${count + 1}` });
  }
});
