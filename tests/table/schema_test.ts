import assert from "node:assert/strict";
import * as v from "npm:valibot@1.6.0";
import * as z from "npm:zod@4.6.7";
import { parseTable, readTable, stringifyTable } from "../../table/mod.ts";

const BASES = ["A", "C", "G", "T"];
/** Each type in zod and in valibot. */
const TYPES = {
  text: [z.string(), v.string()],
  number: [z.number(), v.number()],
  integer: [z.int(), v.pipe(v.number(), v.integer())],
  bigint: [z.bigint(), v.bigint()],
  boolean: [z.boolean(), v.boolean()],
  date: [z.date(), v.date()],
  base: [z.enum(BASES), v.picklist(BASES)],
  lane: [z.literal([1, 2]), v.picklist([1, 2])],
  nullable: [z.number().nullable(), v.nullable(v.number())],
  optional: [z.number().optional(), v.optional(v.number())],
  default: [z.boolean().default(false), v.optional(v.boolean(), false)],
  fallback: [z.number().catch(-1), v.fallback(v.number(), -1)],
  note: [z.string().nullable(), v.nullable(v.string())],
  either: [z.union([z.string(), z.number()]), v.union([v.string(), v.number()])],
  texts: [z.array(z.string()), v.array(v.string())],
  numbers: [z.array(z.number()), v.array(v.number())],
  tags: [z.array(z.string()).nullable(), v.nullable(v.array(v.string()))],
  set: [z.set(z.number()), v.set(v.number())],
  tuple: [z.tuple([z.number(), z.string()]), v.tuple([v.number(), v.string()])],
  map: [z.map(z.number(), z.boolean()), v.map(v.number(), v.boolean())],
  record: [z.record(z.string(), z.array(z.int())), v.record(v.string(), v.array(v.number()))],
  nested: [z.array(z.array(z.number())), v.array(v.array(v.number()))],
  counter: [z.record(z.enum(BASES), z.number()), v.record(v.picklist(BASES), v.number())],
  counterMap: [z.map(z.enum(BASES), z.number()), v.map(v.picklist(BASES), v.number())],
  length: [z.string().transform((s) => s.length), v.pipe(v.string(), v.transform((s) => s.length))],
};

for (const [i, library, lib] of [[0, "zod", z], [1, "valibot", v]]) {
  const object = (fields, make = lib.object) =>
    make(Object.fromEntries(Object.entries(fields).map(([name, type]) => [name, TYPES[type][i]])));

  Deno.test(`${library}: a cell becomes its field's type, and is written to read the same`, () => {
    for (
      const [type, text, value, written = text] of [
        ["text", "007", "007"],
        ["text", "", ""],
        ["text", "true", "true"],
        ["number", "007", 7, "7"],
        ["number", "-1.5E3", -1500, "-1500"],
        ["bigint", "9007199254740993", 9007199254740993n],
        ["boolean", "TRUE", true, "true"],
        ["boolean", "yes", true, "true"],
        ["boolean", "0", false, "false"],
        ["date", "2024-02-29", new Date(Date.UTC(2024, 1, 29)), "2024-02-29T00:00:00.000Z"],
        ["base", "T", "T"],
        ["lane", "2", 2],
        ["nullable", "", null],
        ["nullable", "NA", null, ""],
        ["nullable", "None", null, ""],
        ["optional", "", undefined],
        ["default", "", false, "false"],
        ["fallback", "?!", -1, "-1"],
        ["fallback", "0", 0],
        ["note", "", null],
        ["note", "NA", "NA"],
        ["either", "7", 7],
        ["either", "007", "007"],
        ["texts", "A,B,C", ["A", "B", "C"]],
        ["texts", "", []],
        ["texts", "(a),b)", ["(a)", "b)"]],
        ["texts", "[[x]]", ["[x]"]],
        ["numbers", "1,2,3", [1, 2, 3]],
        ["numbers", "[1, 2]", [1, 2], "1,2"],
        ["tags", "", null],
        ["tags", "[]", []],
        ["set", "{1,2}", new Set([1, 2]), "1,2"],
        ["tuple", "(1,01)", [1, "01"], "1,01"],
        ["map", "{1;true,2;false}", new Map([[1, true], [2, false]]), "1;true,2;false"],
        ["record", "{a;[1,2],b;[]}", { a: [1, 2], b: [] }],
        ["nested", "[[1,2],[3]]", [[1, 2], [3]]],
        ["length", "abc", 3, "3"],
      ]
    ) {
      const schema = object({ id: "text", x: type });
      const rows = parseTable(`id\tx\nr\t${text}\n`, { schema });
      assert.deepEqual(rows[0].x, value, `${type} ${text}`);
      assert.equal(stringifyTable(rows, { schema }), `id\tx\nr\t${written}\n`);
    }
  });

  Deno.test(`${library}: a bad cell names its line, column and value`, () => {
    for (
      const [type, text, why = /./] of [
        ["number", "12x"],
        ["number", "0x10"],
        ["number", "NA"],
        ["number", "1e999"],
        ["number", "1,5", /decimal/],
        ["number", "1,234", /thousands/],
        ["number", "9007199254740993", /bigint/],
        ["integer", "1.5"],
        ["boolean", "2"],
        ["date", "01/02/2024"],
        ["date", "2023-02-29"],
        ["base", "U", /"A" or "C"/],
        ["numbers", "1,x", /number for "x"/],
        ["numbers", "1,,2"],
        ["tuple", "1,a,b"],
        ["tuple", "1"],
        ["map", "1;true,1;false", /each key once/],
        ["nested", "[1,2]"],
        ["nested", "[[1]"],
      ]
    ) {
      const schema = object({ id: "text", x: type });
      assert.throws(
        () => parseTable(`#c\nid\tx\n\nr\t${text}\n`, { schema, name: "m.tsv" }),
        (e) => {
          assert.equal(e.code, "invalid-cell");
          assert.ok(
            e.message.startsWith(`m.tsv:4: Cannot read "${text}" in column 2, "x": `),
            e.message,
          );
          return why.test(e.message);
        },
        `${type} ${text}`,
      );
    }
    const schema = object({ id: "text", x: "number" });
    assert.throws(() => parseTable("id\tx\nr\t\n", { schema }), /an empty cell in column 2/);
  });

  Deno.test(`${library}: absent columns take defaults, and extra ones are the schema's to judge`, () => {
    const fields = { read_name: "text", mapping_quality: "integer", is_duplicate: "default" };
    const schema = object(fields);
    const text = "read_name\tmapping_quality\tis_duplicate\nread1\t60\tfalse\nread2\t30\ttrue\n";
    const first = { read_name: "read1", mapping_quality: 60, is_duplicate: false };
    const second = { read_name: "read2", mapping_quality: 30, is_duplicate: true };
    assert.deepEqual(parseTable(text, { schema }), [first, second]);
    assert.equal(stringifyTable([first, second], { schema }), text);
    const other = "mapping_quality,lane,read_name\n60,1,read1\n";
    assert.deepEqual(parseTable(other, { schema }), [first]);
    assert.equal(parseTable(other, { schema: object(fields, lib.looseObject) })[0].lane, "1");
    assert.throws(() => parseTable(other, { schema: object(fields, lib.strictObject) }), /lane/);
  });

  Deno.test(`${library}: a counter has a column for each category`, () => {
    const text = "position\tA\tC\tG\tT\n1\t10\t5\t3\t2\n";
    const counts = { A: 10, C: 5, G: 3, T: 2 };
    for (
      const [type, value] of [["counter", counts], ["counterMap", new Map(Object.entries(counts))]]
    ) {
      const schema = object({ position: "number", counts: type });
      assert.deepEqual(parseTable(text, { schema }), [{ position: 1, counts: value }]);
      assert.equal(stringifyTable([{ position: 1, counts: value }], { schema }), text);
      const [inOne] = parseTable("position\tcounts\n1\tA;10,C;5,G;3,T;2", { schema });
      assert.deepEqual(inOne.counts, value);
      assert.throws(() => parseTable(text.replace("5", "x"), { schema }), /"x" in column 3, "C"/);
      assert.throws(() => parseTable("position\n1\n", { schema }), { code: "missing-column" });
    }
    const schema = object({ counts: "counter" });
    assert.deepEqual(parseTable("T\tA\n1\t\n", { schema })[0].counts, { A: 0, C: 0, G: 0, T: 1 });
  });

  Deno.test(`${library}: the spelling of collections, numbers and no value can be chosen`, () => {
    const schema = object({ values: "numbers", note: "note", map: "map" });
    const options = { schema, collectionDelimiter: ";", missing: "NA", decimal: "," };
    const text = "values\tnote\tmap\n1;2;3,5\tNA\t1=true\n";
    const rows = [{ values: [1, 2, 3.5], note: null, map: new Map([[1, true]]) }];
    assert.deepEqual(parseTable(text, options), rows);
    assert.equal(stringifyTable(rows, options), text);
    const all = object({ a: "numbers", b: "tuple", c: "set" });
    const row = { a: [1], b: [1, "x"], c: new Set([2]) };
    assert.equal(
      stringifyTable([row], { schema: all, brackets: true }),
      "a\tb\tc\n[1]\t(1,x)\t{2}\n",
    );
  });
}

Deno.test("parsers and formatters carry a type of one's own", () => {
  const schema = z.object({
    name: z.object({ first: z.string(), last: z.string() }),
    age: z.int(),
  });
  const parsers = { name: (text) => ({ first: text.split(" ")[0], last: text.split(" ")[1] }) };
  const rows = parseTable("john doe\t42", { schema, parsers, columns: ["name", "age"] });
  assert.deepEqual(rows, [{ name: { first: "john", last: "doe" }, age: 42 }]);
  const formatters = { name: ({ first, last }) => `${first} ${last}` };
  assert.equal(stringifyTable(rows, { schema, formatters, omitHeader: true }), "john doe\t42\n");
  assert.throws(() => parseTable("a\n{", { parsers: { a: JSON.parse } }), {
    code: "invalid-cell",
    line: 2,
  });
  assert.throws(() => parseTable("name\tage\n", { schema, parsers: { nmae: String } }), /"nmae"/);
});

Deno.test("A schema of any other library is served by JSON Schema, or else by trial", () => {
  const inner = z.object({
    id: z.string(),
    n: z.number(),
    ok: z.boolean(),
    list: z.array(z.number()),
    gap: z.number().nullable(),
  })["~standard"];
  for (const jsonSchema of [inner.jsonSchema, undefined]) {
    const schema = {
      "~standard": { version: 1, vendor: "other", validate: inner.validate, jsonSchema },
    };
    const text = "id\tn\tok\tlist\tgap\n007\t1\t1\t1,2\t\n";
    assert.deepEqual(parseTable(text, { schema }), [{
      id: "007",
      n: 1,
      ok: true,
      list: [1, 2],
      gap: null,
    }]);
    assert.throws(() => parseTable(text.replace("7\t1", "7\tx"), { schema }), /"x" in column 2/);
  }
});

Deno.test("A schema may check a whole row, and take its time", async () => {
  const span = z.object({ start: z.number(), end: z.number() });
  const schema = span.refine(({ start, end }) => Promise.resolve(start <= end), "ends too soon");
  const rows = [];
  await assert.rejects(async () => {
    for await (const row of readTable(new Blob(["start,end\n1,2\n4,3\n"]), { schema })) {
      rows.push(row);
    }
  }, { code: "invalid-row", line: 3, message: /ends too soon/ });
  assert.deepEqual(rows, [{ start: 1, end: 2 }]);
  assert.throws(() => parseTable("start,end\n1,2\n", { schema }), /use readTable/);
  assert.throws(() => parseTable("", span), /expected \{ schema \}/);
});

Deno.test("A parser is named for its field, or as the file spells the column", () => {
  const schema = z.object({ gcShare: z.number() });
  for (const name of ["gcShare", "GC Share"]) {
    const parsers = { [name]: (text) => parseFloat(text) / 100 };
    assert.deepEqual(parseTable("GC Share\n50%\n", { schema, parsers }), [{ gcShare: 0.5 }]);
  }
});
