import assert from "node:assert/strict";
import { extractUmis, interleave, readFastx } from "../../fastx/mod.ts";
import { check, encode, fc } from "../_support.ts";
import { asText, FORMS, GENOME, reads, written } from "./_records.ts";

const from = (...texts) => {
  const readers = texts.map((text) => readFastx(encode(text)));
  return texts.length > 1 ? interleave(readers) : readers[0];
};
const read = (header, bases = "AACCGT", quality = "123456") =>
  `@${header}\n${bases}\n+\n${quality}\n`;

for (
  const [title, inputs, options, expected] of [
    [
      "keeps the description",
      [read("r x")],
      { readStructure: "2M1S+T" },
      read("r:AA x", "CGT", "456"),
    ],
    [
      "names both mates after both UMIs, before the mate's number",
      [read("r/1"), read("r/2", "GGTTAC")],
      { readStructure: ["2M+T", "3M+T"] },
      read("r:AA+GGT/1", "CCGT", "3456") + read("r:AA+GGT/2", "TAC", "456"),
    ],
    [
      "takes .1 and .2 for the numbers of mates",
      [read("S.7.1"), read("S.7.2")],
      { readStructure: "2M+T" },
      read("S.7:AA.1", "CCGT", "3456") + read("S.7:AA.2"),
    ],
    [
      "names mates alike when an index read has the number of the first",
      [read("S.7.1"), read("S.7.2"), read("S.7.1")],
      { readStructure: ["+T", "+T", "+M"] },
      read("S.7:AACCGT.1") + read("S.7:AACCGT.2"),
    ],
    [
      "takes a lone .1 for a spot",
      [read("S.1")],
      { readStructure: "5M+T" },
      read("S.1:AACCG", "T", "6"),
    ],
    [
      "puts the cell before the UMI, and drops a mate without a template",
      [read("r"), read("r", "GGTTAC")],
      { readStructure: "4C2M", separator: "_" },
      read("r_AACC_GT", "GGTTAC"),
    ],
    [
      "writes SAM tags",
      [read("r")],
      { readStructure: "1B1M1C1M+T", tag: true },
      read("r\tBC:Z:A\tQT:Z:1\tCR:Z:C\tCY:Z:3\tRX:Z:A-C\tQX:Z:2 4", "GT", "56"),
    ],
    [
      "keeps a sample barcode",
      [read("r")],
      { readStructure: "2B2M+T" },
      read("r:CC\tBC:Z:AA", "GT", "56"),
    ],
    [
      "makes a read of each template",
      [read("r")],
      { readStructure: "2T2M2T" },
      read("r:CC", "AA", "12") + read("r:CC", "GT", "56"),
    ],
    [
      "keeps a + line in step with its header",
      ["@r x\nACG\n+r x\n123\n"],
      { readStructure: "1M+T" },
      "@r:A x\nCG\n+r:A x\n23\n",
    ],
    ["cuts FASTA", [">r\nACGT\n"], { readStructure: "1M+T", tag: true }, ">r\tRX:Z:A\nCGT\n"],
    ["checks names", [read("r:ACGT x")], {}, read("r:ACGT x")],
    ["copies from a name", [read("r:AC+GT")], { tag: true }, read("r:AC+GT\tRX:Z:AC-GT")],
    ["strips from a name", [read("r:AC/1 x")], { strip: true }, read("r/1 x")],
  ]
) {
  Deno.test(`extractUmis ${title}`, async () => {
    assert.equal(await written(extractUmis(from(...inputs), options)), expected);
  });
}

Deno.test("extractUmis refuses, drops or keeps a read without a UMI, and says so", async () => {
  const text = read("a") + read("b", "A", "1");
  const run = (options) => written(extractUmis(from(text), { readStructure: "2M+T", ...options }));
  await assert.rejects(run(), { code: "too-short", line: 5, recordId: "b" });
  for (const [missing, rest] of [["drop", ""], ["keep", read("b", "A", "1")]]) {
    const warnings = [];
    const output = await run({ missing, onWarning: ({ message }) => warnings.push(message) });
    assert.equal(output, read("a:AA", "CCGT", "3456") + rest);
    assert.match(warnings.join(), /(Dropped|Kept) 1 without a UMI/);
  }
  await assert.rejects(run({ readStructure: undefined }), { code: "no-umi", line: 1 });
});

Deno.test("extractUmis refuses a second RX tag, and mates whose UMIs differ", async () => {
  for (const readStructure of [undefined, "2M+T"]) {
    const tagged = extractUmis(from(read("r:AC\tRX:Z:AC")), { readStructure, tag: true });
    await assert.rejects(written(tagged), { code: "tag-exists" });
  }
  await assert.rejects(written(extractUmis(from(read("r:AC"), read("r:GT")))), {
    code: "not-mates",
  });
});

Deno.test("extractUmis warns once of bases past a fixed structure", async () => {
  const codes = [];
  const options = { readStructure: "2M2T", onWarning: ({ code }) => codes.push(code) };
  await written(extractUmis(from(read("a") + read("b")), options));
  assert.deepEqual(codes, ["extra-bases"]);
});

Deno.test("extractUmis refuses options that cannot work", () => {
  for (
    const [options, message] of [
      [{ readStructure: "2S+T" }, /has no UMI/],
      [{ readStructure: "8M" }, /has 0 templates/],
      [{ readStructure: ["8M+T", "+T"] }, /one for each mate/],
      [{ readStructure: "8M+T", strip: true }, /Cannot use strip/],
      [{ readStructure: "1T8M+T", missing: "keep" }, /Cannot use missing/],
    ]
  ) assert.throws(() => extractUmis([], options), message);
});

Deno.test("extractUmis gives the same for records in any form and of any size", async () => {
  const agree = async (records, form) => {
    const expected = records.filter(({ sequence }) => sequence.length >= 4).map((record) => ({
      ...record,
      id: record.id.replace(/(\/[12])?$/, `:${record.sequence.slice(0, 3)}$1`),
      sequence: record.sequence.slice(4),
      quality: record.quality?.slice(4),
    }));
    const cut = extractUmis(form(records), { readStructure: "3M1S+T", missing: "drop" });
    assert.ok(await written(cut, { lineWidth: 0 }) === asText(expected));
  };
  const named = reads.map((all) => all.map((record, i) => ({ ...record, id: `r${i}` })));
  await check(fc.asyncProperty(named, fc.constantFrom(...Object.values(FORMS)), agree), 40);
  await agree(GENOME, FORMS["a reader"]);
});
