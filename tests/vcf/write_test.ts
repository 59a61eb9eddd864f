import assert from "node:assert/strict";
import {
  createVcfWritable,
  filterVcf,
  parseVcf,
  readVcf,
  selectSamples,
  stringifyVcf,
  VcfHeader,
  VcfStringifyStream,
  writeVcf,
} from "../../vcf/mod.ts";
import { encode, tempDir } from "../_support.ts";
import { HEADER, LINES, record, tabbed, TEXT } from "./_example.ts";

const read = () => readVcf(encode(TEXT));
const linesOf = (records) => Array.fromAsync(records, String);

Deno.test("Every writer gives unchanged records back as they came", async () => {
  using dir = tempDir();
  assert.equal(stringifyVcf(parseVcf(TEXT)), TEXT);
  assert.equal(
    (await Array.fromAsync(read().readable.pipeThrough(new VcfStringifyStream()))).join(""),
    TEXT,
  );
  await read().readable.pipeTo(createVcfWritable(dir.at("a.vcf")));
  assert.equal(Deno.readTextFileSync(dir.at("a.vcf")), TEXT);
  for (
    const records of [
      read(),
      read().batches(),
      parseVcf(TEXT),
      readVcf(encode(TEXT.replaceAll("\n", "\r\n"))),
    ]
  ) {
    assert.equal(await writeVcf(dir.at("a.vcf"), records), 4);
    assert.equal(Deno.readTextFileSync(dir.at("a.vcf")), TEXT);
  }
  const latin1 = Uint8Array.from(
    TEXT.replace("sim", "µ").replace("micro", "µ"),
    (unit) => unit.charCodeAt(0),
  );
  await writeVcf(dir.at("a.vcf"), parseVcf(latin1).map((record) => record.with({ info: {} })));
  assert.deepEqual(Deno.readFileSync(dir.at("a.vcf")), latin1);
});

Deno.test("writeVcf() moves samples by name, and never drops one unasked", async () => {
  using dir = tempDir();
  const path = dir.at("a.vcf.gz");
  await writeVcf(path, read(), {
    header: new VcfHeader(HEADER).with({ samples: ["c", "b", "a"] }),
  });
  await writeVcf(path, read(), { append: true });
  const turned = await linesOf(readVcf(path));
  assert.deepEqual([turned.length, turned[2], turned[6]], [
    8,
    ...Array(2).fill(tabbed("20 1230237 . T . . . . GT . 0 ./.")),
  ]);

  await writeVcf(path, selectSamples(read(), ["a"]));
  await assert.rejects(writeVcf(path, read(), { append: true }), /3 samples/);
  await assert.rejects(writeVcf(path, parseVcf(TEXT), { append: true }), /3 samples/);
  await assert.rejects(
    writeVcf(path, read(), { header: new VcfHeader({ samples: ["z"] }) }),
    /no sample "z"/,
  );
  assert.throws(() => stringifyVcf([record("1 5 . A C . . ."), ...parseVcf(TEXT)]), /3 samples/);
  assert.equal((await linesOf(readVcf(path))).length, 4);
  assert.deepEqual(dir.names(), ["a.vcf.gz"]);
});

Deno.test("filterVcf() keeps the sites that meet every condition", async () => {
  for (
    const [options, kept] of [
      [{}, [0, 1, 2, 3]],
      [{ filters: ["s50", "."] }, [1, 2]],
      [{ minQuality: 0 }, [0, 1, 3]],
      [{ minQuality: 29, kinds: ["snv"] }, [0]],
      [{ kinds: ["reference", "insertion"] }, [2, 3]],
      [{ minAlleles: 2, maxAlleles: 2 }, [0, 1]],
      [{ ids: new Set(["rs2", "micro"]) }, [0, 3]],
      [{ info: { DB: true } }, [0]],
      [{ info: { DP: false } }, [2, 3]],
      [{ info: { AF: 0.5 } }, [0]],
      [{ info: { AF: { max: 0.5 } } }, [0, 1]],
      [{ info: { AF: { min: 0.6 }, NEW: "x" } }, [3]],
    ]
  ) {
    assert.deepEqual(
      await linesOf(filterVcf(read(), options)),
      kept.map((i) => LINES[i]),
      JSON.stringify(options),
    );
  }
  assert.deepEqual(
    await linesOf(filterVcf([record("1 5 . A C . . DB=0")], { info: { DB: true } })),
    [],
  );
});

Deno.test("filterVcf() refuses slips that would give a short result", async () => {
  for (
    const options of [{ filters: "PASS" }, { kinds: ["snp"] }, { info: { DP: { least: 1 } } }, {
      samples: [],
    }]
  ) {
    assert.throws(() => filterVcf([], options), TypeError);
  }
  await assert.rejects(linesOf(filterVcf(read(), { info: { dp: { min: 1 } } })), /Did you mean DP/);
  await assert.rejects(linesOf(filterVcf(read(), { filters: ["pass"] })), /Did you mean PASS/);
  await assert.rejects(linesOf(filterVcf(read(), { info: { NEW: { min: 1 } } })), /with a number/);
});

Deno.test("selectSamples() orders samples, and counts their alleles again", async () => {
  const last = async (...args) =>
    (await linesOf(selectSamples(read(), ...args)))[3].split("PASS\t")[1];
  assert.equal(await last(["c", "a"]), tabbed("AF=.,0.9;NEW=x;AC=3,0;AN=4 GT:GQ 1/1:40 0/1:35"));
  assert.equal(
    await last(["c", "a"], { invert: true, recount: false }),
    tabbed("AF=.,0.9;NEW=x GT:GQ 0/2:17"),
  );
  assert.equal(await last([]), "AF=.,0.9;NEW=x");
  await assert.rejects(last(["z"]), RangeError);
  await assert.rejects(last(["a", "a"]), TypeError);
  await assert.rejects(linesOf(selectSamples([record("1 5 . A C . . . GT 0/2")], ["s0"])), {
    code: "invalid-genotype",
  });
});
