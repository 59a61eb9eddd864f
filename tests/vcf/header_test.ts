import assert from "node:assert/strict";
import { VcfHeader } from "../../vcf/mod.ts";
import { check, fc } from "../_support.ts";
import { HEADER, tabbed } from "./_example.ts";

const COLUMNS = tabbed("#CHROM POS ID REF ALT QUAL FILTER INFO");

Deno.test("VcfHeader gives the parts of its text", () => {
  const header = new VcfHeader(HEADER);
  assert.equal(header.text, HEADER);
  assert.deepEqual([header.version, header.samples, header.sampleIndex("c")], ["4.3", [
    "a",
    "b",
    "c",
  ], 2]);
  assert.deepEqual(header.dictionary.contigs, [
    {
      name: "20",
      length: 62435964,
      assembly: "B36",
      species: "Homo sapiens",
      tags: { taxonomy: "x" },
    },
  ]);
  assert.deepEqual(header.infoField("DP"), {
    id: "DP",
    number: 1,
    type: "Integer",
    description: "Depth, in all",
  });
  assert.deepEqual(header.formatFields.map(({ number }) => number), [1, 1, 2]);
  assert.deepEqual(header.filters, [{ id: "q10", description: "Low" }]);
  assert.deepEqual(header.meta, [{ key: "source", value: "sim" }]);
  assert.notDeepEqual(header, new VcfHeader());
});

Deno.test("VcfHeader reads slightly invalid lines, and keeps them through an edit", () => {
  for (
    const [parts, expected] of [
      ['ID=X, Number=2, Type=float, Description="a, b" ', {
        number: 2,
        type: "Float",
        description: "a, b",
      }],
      ["Type=Integer,ID=X,Number=-1", { number: ".", type: "Integer" }],
      ['ID=X,Number=1,Type=String,Description="say "hi" <b>"', { description: 'say "hi" <b>' }],
      ['ID=X,Number=1,Type=String,Description="\\"a\\",\\\\"', { description: '"a",\\' }],
      ["ID=X,Number=1,Type=String,Description=bare words", { description: "bare words" }],
      ["ID=X,Number=1,Type=String,__proto__=x", { tags: { ["__proto__"]: "x" } }],
    ]
  ) {
    const line = `##INFO=<${parts}>`;
    const header = new VcfHeader(`##odd\n${line}\n##contig=<ID=1>\n${COLUMNS}`);
    assert.deepEqual(header.infoField("X"), { id: "X", number: 1, type: "String", ...expected });
    const infoFields = [...header.infoFields, { id: "Y", number: 0, type: "Flag" }];
    assert.equal(
      header.with({ infoFields }).text,
      `##odd\n${line}\n##INFO=<ID=Y,Number=0,Type=Flag,Description="">\n##contig=<ID=1>\n${COLUMNS}\n`,
    );
    assert.deepEqual(header.dictionary.contigs, [{ name: "1", length: 0 }]);
  }
});

Deno.test("VcfHeader.with() changes only the parts that it is given", () => {
  const header = new VcfHeader(HEADER);
  assert.equal(header.with(header.toObject()).text, HEADER);
  assert.equal(header.with({ samples: [] }).text, HEADER.replace(/\tFORMAT.*/, ""));
  assert.equal(header.with({ version: "4.5" }).text, HEADER.replace("v4.3", "v4.5"));
  assert.equal(header.with({ filters: undefined }).text, HEADER.replace(/##FILTER.*\n/, ""));
  const meta = [...header.meta, { key: "ALT", value: { ID: "DEL", Description: "Gone" } }];
  assert.equal(
    header.with({ meta }).text,
    HEADER.replace("sim\n", 'sim\n##ALT=<ID=DEL,Description="Gone">\n'),
  );
});

Deno.test("VcfHeader reads back any description", () => {
  check(fc.property(fc.string({ unit: fc.constantFrom(...'a ,"\\<>=[]µ') }), (description) => {
    const filters = [{ id: "f", description, tags: { Note: description } }];
    assert.deepEqual(new VcfHeader({ filters }).filters, filters);
  }));
});

Deno.test("VcfHeader refuses what is no header, or would not read back", () => {
  for (
    const text of [
      "chr1\t5",
      `${COLUMNS}\n##late=1`,
      `${COLUMNS}\tFORMAT\ta\ta`,
      `${COLUMNS}\ta`,
      "#CHROM POS",
    ]
  ) {
    assert.throws(() => new VcfHeader(text), { code: "invalid-header" }, text);
  }
  const field = { id: "X", number: 1, type: "Integer" };
  for (
    const parts of [
      { samples: ["a", "a"] },
      { samples: ["a\tb"] },
      { samples: "abc" },
      { infoFields: [field, field] },
      { infoFields: [{ ...field, id: "a;b" }] },
      { infoFields: [{ ...field, type: "int" }] },
      { filters: [{ id: "f", description: "two\nlines" }] },
      { version: "VCFv4.2" },
      { contigs: [] },
    ]
  ) assert.throws(() => new VcfHeader(parts), TypeError, JSON.stringify(parts));
});
