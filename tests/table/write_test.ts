import assert from "node:assert/strict";
import { parse } from "npm:csv-parse@7.0.3/sync";
import * as fc from "npm:fast-check@5.0.1";
import * as v from "npm:valibot@1.6.0";
import * as z from "npm:zod@4.6.7";
import {
  alignTable,
  createTableWritable,
  parseTable,
  readTable,
  stringifyTable,
  writeTable,
} from "../../table/mod.ts";
import { VcfRecord } from "../../vcf/mod.ts";

const schema = z.object({ name: z.string(), age: z.int() });
const PEOPLE = [{ name: "Alice", age: 47 }, { name: "Bob", age: 24 }];

function folder() {
  const path = Deno.makeTempDirSync();
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

Deno.test("stringifyTable writes the chosen columns in the chosen order", () => {
  const counters = { counts: ["A", "C"] };
  for (
    const [rows, options, text] of [
      [PEOPLE, {}, "name\tage\nAlice\t47\nBob\t24\n"],
      [PEOPLE, { columns: ["age", "name"], delimiter: "," }, "age,name\n47,Alice\n24,Bob\n"],
      [PEOPLE, { exclude: ["name"], lineEnd: "\r\n" }, "age\r\n47\r\n24\r\n"],
      [[], { schema, preamble: ["run 7\n## x", ""] }, "# run 7\n## x\n\nname\tage\n"],
      [[], { columns: ["a"] }, "a\n"],
      [[], {}, ""],
      [[], { columns: ["name"], formatters: { age: String } }, "name\n"],
      [PEOPLE, { exclude: ["age"], formatters: { age: String } }, "name\nAlice\nBob\n"],
      [[{ counts: { C: 2 } }], { counters }, "A\tC\n0\t2\n"],
      [[{ counts: { C: 2 } }], { counters, columns: ["C"] }, "C\n2\n"],
    ]
  ) assert.equal(stringifyTable(rows, options), text);
});

Deno.test("stringifyTable refuses what would be lost or read back wrong", () => {
  for (
    const [rows, options, message] of [
      [PEOPLE, { columns: ["age"], exclude: ["name"] }, /both/],
      [PEOPLE, { schema, columns: ["aeg"] }, /Did you mean "age"/],
      [PEOPLE, { columns: ["aeg"] }, /Did you mean "age"/],
      [PEOPLE, { exclude: ["aeg"] }, /Did you mean "age"/],
      [[PEOPLE[0], { name: "Bob", age: "old" }], { schema }, /row 2: age/],
      [[{ a: 1 }, { a: 2, b: 3 }], {}, /row 2: the first row had no "b"/],
      [[{ a: ["x,y"] }], {}, /collectionDelimiter/],
      [[{ a: [""] }], {}, /one empty item/],
      [[{ a: new (class {})() }], {}, /formatter/],
      [[{ a: "x\ty" }], { quotes: false }, /needs quotes/],
      [[{ a: { N: 1 } }], { counters: { a: ["A"] } }, /no column for N/],
      [
        [{ a: "NA" }],
        { schema: z.object({ a: z.string().nullable() }), missing: "NA" },
        /no value/,
      ],
      [[[1, 2]], {}, /an array/],
      [PEOPLE, { formatters: { aeg: String } }, /formatter for "aeg".*Did you mean "age"/],
      [PEOPLE, { columns: ["age"], formatters: { aeg: String } }, /formatter for "aeg"/],
      [[], { schema, formatters: { height: String } }, /formatter for "height"/],
      [[{ a: { A: 1 } }], { counters: { a: ["A"] }, formatters: { a: String } }, /for "a"/],
    ]
  ) assert.throws(() => stringifyTable(rows, options), { name: "TypeError", message });
});

Deno.test("Any text is read back as it was written, here and by csv-parse", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;|\t\n"#é'), maxLength: 4 });
  const table = fc.integer({ min: 1, max: 3 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1 }));
  await fc.assert(
    fc.property(table, fc.constantFrom(..."\t,;|"), (cells, delimiter) => {
      const rows = cells.map((row) => Object.fromEntries(row.map((text, i) => ["abc"[i], text])));
      const text = stringifyTable(rows, { delimiter });
      assert.deepEqual(parseTable(text), rows);
      assert.deepEqual(parse(text, { delimiter }).slice(1), cells);
    }),
    { seed: 1, numRuns: 1500 },
  );
});

Deno.test("writeTable appends only under a matching header", async () => {
  using dir = folder();
  for (const name of ["a.tsv", "b.csv.gz"]) {
    const path = `${dir.path}/${name}`;
    const options = { schema, append: true, preamble: ["once"] };
    for (const row of PEOPLE) assert.equal(await writeTable(path, [row], options), 1);
    for (const wrong of [{ columns: ["age", "name"] }, { schema, exclude: ["age"] }]) {
      await assert.rejects(
        writeTable(path, PEOPLE, { ...wrong, append: true }),
        /header is "name", "age"/,
      );
    }
    const reader = readTable(path, { schema });
    assert.deepEqual(await Array.fromAsync(reader), PEOPLE);
    const delimiter = name === "a.tsv" ? "\t" : ",";
    assert.deepEqual(await reader.header(), {
      columns: ["name", "age"],
      delimiter,
      preamble: ["# once"],
    });
  }
  const path = `${dir.path}/sheet.txt`;
  Deno.writeTextFileSync(path, "name;age\nAlice;47");
  await writeTable(path, [PEOPLE[1]], { append: true });
  assert.equal(Deno.readTextFileSync(path), "name;age\nAlice;47\nBob;24\n");
  await assert.rejects(
    writeTable(new WritableStream(), PEOPLE, { append: true }),
    /cannot be checked/,
  );
});

Deno.test("A failed or aborted write leaves no file", async () => {
  using dir = folder();
  await assert.rejects(writeTable(`${dir.path}/a`, [...PEOPLE, {}], { schema }), /row 3/);
  const writer = createTableWritable(`${dir.path}/b`).getWriter();
  await writer.write(PEOPLE[0]);
  await writer.abort();
  assert.deepEqual([...Deno.readDirSync(dir.path)], []);
  await createTableWritable(`${dir.path}/c`, { schema }).close();
  assert.equal(Deno.readTextFileSync(`${dir.path}/c`), "name\tage\n");
});

Deno.test("alignTable pads to the side asked for, and keeps a row on one line", () => {
  const rows = [["a", "b\tc"], ["ddd", "e"]];
  assert.deepEqual(alignTable(rows, { align: "right", gap: " " }), ["  a b\\tc", "ddd    e"]);
  assert.deepEqual(alignTable([]), []);
  assert.throws(() => alignTable([["a"], []]), /row 2/);
});

Deno.test("stringifyTable takes a lazy record only with its columns named", () => {
  const records = [new VcfRecord({ contig: "c", start: 4, ref: "A", alts: ["G", "T"] })];
  assert.equal(stringifyTable(records, { columns: ["start", "alts"] }), "start\talts\n4\tG,T\n");
  assert.throws(() => stringifyTable(records), /row 1: .*Give `columns`/);
});

Deno.test("stringifyTable writes the default of a field that a row leaves out", () => {
  for (
    const schema of [
      z.object({ dup: z.boolean().default(false), n: z.int().nullable().default(5) }),
      v.object({ dup: v.optional(v.boolean(), false), n: v.optional(v.nullable(v.number()), 5) }),
    ]
  ) {
    const text = stringifyTable([{}, { dup: true, n: null }], { schema });
    assert.equal(text, "dup\tn\nfalse\t5\ntrue\t\n");
    assert.deepEqual(parseTable(text, { schema }), [{ dup: false, n: 5 }, { dup: true, n: null }]);
  }
});
