import assert from "node:assert/strict";
import { checkSamOrder, mergeSam, parseSam, readSam, SamHeader, sortSam } from "../../sam/mod.ts";
import { check, fc } from "../_support.ts";

const ids = (reader) => Array.fromAsync(reader, (record) => record.id);
const named = (text) => text.split(" ").map((id) => ({ id }));
/** Spaces stand for tabs. */
const sam = (...lines) => readSam(new Blob([lines.join("\n").replaceAll(" ", "\t") + "\n"]));
const at = (id, contig, start, ...tags) =>
  [id, 0, contig, start, "0 * * 0 0 * *", ...tags].join(" ");
const sq = (...names) => names.map((name) => `@SQ SN:${name} LN:99`).join("\n");

Deno.test("sortSam is a stable sort by contig, start and strand, at any budget", async () => {
  const header = new SamHeader({
    dictionary: [..."ba"].map((name) => ({ name, length: 2 ** 31 - 1 })),
  });
  const place = fc.record({
    contig: fc.constantFrom("b", "a", undefined),
    start: fc.constantFrom(0, 1, 255, 256, 65536, 2 ** 31 - 2),
    flag: fc.constantFrom(4, 20),
  });
  const places = fc.array(place, { maxLength: 1500, size: "max" });
  const rank = ({ contig }) => ["b", "a", undefined].indexOf(contig);
  await check(
    fc.asyncProperty(places, fc.constantFrom(1, 3000, 2 ** 20), async (places, maxMemory) => {
      const records = places.map((place, i) => ({ ...place, id: `r${i}` }));
      const expected = records.toSorted((a, b) =>
        rank(a) - rank(b) || a.start - b.start || a.flag - b.flag
      );
      assert.deepEqual(await ids(sortSam(records, { header, maxMemory })), await ids(expected));
    }),
    20,
  );
});

Deno.test("sortSam sorts many names with long shared starts byte by byte", async () => {
  const names = fc.array(fc.stringMatching(/^(run:lane:)?[ab1]{1,8}$/), {
    minLength: 900,
    maxLength: 999,
  });
  await check(
    fc.asyncProperty(names, async (names) => {
      const sorted = sortSam(named(names.join(" ")), { order: "queryname:lexicographical" });
      assert.deepEqual(await ids(sorted), names.toSorted());
    }),
    5,
  );
});

Deno.test("sortSam gives the specification's natural order", async () => {
  const names =
    "abc abc+5 abc-5 abc.d abc03 abc5 abc008 abc08 abc8 abc17 abc17.+ abc17.2 abc17.d abc59 abcd";
  const sorted = sortSam(named(names).reverse(), { order: "queryname" });
  assert.deepEqual(await ids(sorted), names.split(" "));
});

Deno.test("sortSam orders tags by value, whatever their numeric type", async () => {
  const values = ["i:-70000", "f:-1.5", "i:-1", "i:0", "f:0.5", "i:200", "i:4000000000"];
  const lines = [at("none", "*", 0), ...values.map((value) => at(value, "*", 0, `XX:${value}`))];
  assert.deepEqual(await ids(sortSam(sam(...lines.reverse()), { tag: "XX" })), ["none", ...values]);
});

Deno.test("sortSam replaces what the header says of order, and nothing else", async () => {
  for (
    const [options, claim] of [
      [{}, "SO:coordinate"],
      [{ order: "queryname" }, "SO:queryname\tSS:queryname:natural"],
      [{ tag: "CB" }, "SO:unsorted\tSS:unsorted:CB:coordinate"],
    ]
  ) {
    await using sorted = sortSam(
      sam("@HD VN:1.5 SO:unsorted GO:query SS:unsorted:x", "@CO hi"),
      options,
    );
    assert.equal((await sorted.header()).text, `@HD\tVN:1.5\t${claim}\n@CO\thi\n`);
  }
});

Deno.test("sortSam refuses wrong options, and yields nothing of a damaged input", async () => {
  for (const options of [{ order: "name" }, { tag: "ABC" }, { maxMemory: 0 }, { by: "name" }]) {
    assert.throws(() => sortSam([], options), /Cannot/);
  }
  const damaged = sortSam(sam(at("a", "*", 0), "b 0"), { maxMemory: 1 });
  await assert.rejects(damaged[Symbol.asyncIterator]().next(), { name: "ParseError", line: 2 });
});

Deno.test("sortSam and mergeSam stop at a signal while they wait for input", async () => {
  for (const start of [sortSam, (input, options) => mergeSam([input], options)]) {
    const stopper = new AbortController();
    const stalled = new ReadableStream({
      start: (controller) => controller.enqueue({ id: "a" }),
      pull: () => void setTimeout(() => stopper.abort(new Error("enough"))),
    });
    await assert.rejects(ids(start(stalled, { signal: stopper.signal })), /enough/);
  }
});

Deno.test("checkSamOrder goes by the header, and names the first record out of order", async () => {
  const byBytes = [at("r10", "*", 0), at("r9", "*", 0)];
  assert.deepEqual(
    await checkSamOrder(sam("@HD VN:1.6 SO:queryname SS:queryname:lexicographical", ...byBytes)),
    { order: "queryname:lexicographical", records: 2 },
  );
  await assert.rejects(
    checkSamOrder(sam("@HD VN:1.6 SO:queryname", ...byBytes)),
    /lexicographical/,
  );
  await assert.rejects(checkSamOrder(sam(sq("a"), at("x", "a", 5), at("y", "a", 4))), {
    code: "unsorted",
    message: /number 2, "y" at a:4/,
  });
  const strands = parseSam(
    [sq("a"), "x 16 a 5 0 * * 0 0 * *", at("y", "a", 5)].join("\n").replaceAll(" ", "\t"),
  );
  assert.equal((await checkSamOrder(strands)).records, 2);
});

Deno.test("mergeSam finds an order of contigs that suits every input", async () => {
  const merged = mergeSam([
    sam(sq("a", "c"), at("1", "a", 5), at("4", "c", 1), at("6", "*", 0)),
    sam(sq("a", "b", "c"), at("2", "a", 5), "3 1 b 1 0 * c 7 0 * *", at("5", "c", 2)),
    sam(sq("d")),
  ]);
  assert.deepEqual((await merged.header()).dictionary.contigs.map(({ name }) => name), [..."abcd"]);
  const records = await Array.fromAsync(merged);
  assert.deepEqual(records.map(({ id, contig }) => id + (contig ?? "")).join(), "1a,2a,3b,4c,5c,6");
  assert.equal(records[2].mateContig, "c");
});

Deno.test("mergeSam refuses inputs that disagree or are not sorted, and says which", async () => {
  const md5 = (digit) => `${sq("a")} M5:${digit.repeat(32)}`;
  for (
    const [first, second, message] of [
      [sq("a"), "@SQ SN:a LN:7", /"a" has 7 bases, and 99 bases in one/],
      [md5("0"), md5("1"), /has the MD5 1+, and the MD5 0+ in one/],
      [sq("a", "b"), sq("b", "a"), /different orders/],
      [sq("a"), [sq("a"), at("x", "a", 2), at("y", "a", 1)].join("\n"), /number 2, "y"/],
    ]
  ) {
    const merged = mergeSam([sam(first), sam(second)], { names: ["one", "two"] });
    await assert.rejects(ids(merged), { name: "ParseError", source: "two", message });
  }
  assert.deepEqual(
    await ids(mergeSam([sam(sq("a", "b")), sam(sq("b", "a"))], { order: "queryname" })),
    [],
  );
});

Deno.test("mergeSam keeps different read groups and programs of one ID apart", async () => {
  const input = (sample) =>
    sam(
      `@RG ID:g SM:${sample}\n@RG ID:g-2 SM:same\n@PG ID:sort PP:map\n@PG ID:map CL:${sample}\n@CO hi`,
      at(sample, "*", 0, "RG:Z:g", "PG:Z:sort", "NM:i:1"),
    );
  const warnings = [];
  const merged = mergeSam([..."xyy"].map(input), { onWarning: ({ code }) => warnings.push(code) });
  assert.deepEqual((await merged.header()).text.replaceAll("\t", " ").trim().split("\n").slice(1), [
    "@RG ID:g SM:x",
    "@RG ID:g-2 SM:same",
    "@RG ID:g-3 SM:y",
    "@PG ID:sort PP:map",
    "@PG ID:map CL:x",
    "@PG ID:sort-2 PP:map-2",
    "@PG ID:map-2 CL:y",
    "@CO hi",
  ]);
  assert.deepEqual(
    await Array.fromAsync(merged, (record) => `${record}`.split("\t").slice(11).join()),
    [
      "RG:Z:g,PG:Z:sort,NM:i:1",
      ...Array(2).fill("RG:Z:g-3,PG:Z:sort-2,NM:i:1"),
    ],
  );
  assert.deepEqual(warnings, Array(2).fill("renamed-read-group"));
});
