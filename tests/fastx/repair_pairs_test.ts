import assert from "node:assert/strict";
import { readFastx, repairPairs } from "../../fastx/mod.ts";
import { check, decode, encode, fc, tempDir } from "../_support.ts";
import { asText, basesOf } from "./_records.ts";

function collector() {
  const chunks = [];
  const write = (bytes) => Promise.resolve(void chunks.push(bytes.slice()) ?? bytes.length);
  return { write, text: () => chunks.map(decode).join("") };
}

const read = (header, sequence = "ACGT") => {
  const [id, description = ""] = header.split(" ");
  return { id, description, sequence, quality: "I".repeat(sequence.length) };
};
const headers = (text) => Array.from(text.matchAll(/^@(.*)/gm), ([, header]) => header).join(",");

async function repaired(parts, options = {}) {
  const [first, second, orphans, orphans2] = Array.from({ length: 4 }, collector);
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  const settings = { orphans, orphans2, onWarning, ...options };
  const counts = await repairPairs([first, second], parts, settings);
  return { texts: [first, second, orphans, orphans2].map(({ text }) => text()), counts, warnings };
}

const STYLES = [
  (n, mate) => `r${n}/${mate}`,
  (n, mate) => `SRR7.${n}.${mate}`,
  (n, mate) => `M1:4:FC:1:1:${n}:9 ${mate}:N:0:ACGT`,
  (n) => `SRR7.${n}`,
  (n) => `r${n}`,
];

Deno.test("repairPairs() accounts for every read once, in order, at any budget", async () => {
  const numbers = fc.shuffledSubarray(Array.from({ length: 40 }, (_, i) => i + 1));
  const budget = fc.constantFrom(1, 2000, undefined);
  const property = async (a, b, name, maxMemory, minLength) => {
    const reads = (list, mate) => list.map((n) => read(name(n, mate), basesOf(n * mate % 7)));
    const [longA, longB] = [a, b].map((list, i) =>
      list.filter((n) => n * (i + 1) % 7 >= minLength)
    );
    const both = longA.filter((n) => longB.includes(n));
    const [onlyA, onlyB] = [longA, longB].map((list) => list.filter((n) => !both.includes(n)));
    assert.deepEqual(await repaired([reads(a, 1), reads(b, 2)], { maxMemory, minLength }), {
      texts: [reads(both, 1), reads(both, 2), reads(onlyA, 1), reads(onlyB, 2)].map((r) =>
        asText(r)
      ),
      counts: {
        pairs: both.length,
        orphans: [onlyA.length, onlyB.length],
        tooShort: a.length + b.length - longA.length - longB.length,
      },
      warnings: [],
    });
  };
  await check(
    fc.asyncProperty(numbers, numbers, fc.constantFrom(...STYLES), budget, fc.nat(3), property),
  );
});

for (
  const [title, inputs, expected, warnings = []] of [
    ["one input with marked mates", ["b/2,a/1,c/1,b/1,a/2,d/2"], [
      "a/1,b/1",
      "a/2,b/2",
      "c/1",
      "d/2",
    ]],
    ["one input with Casava marks", ["a 2:N:0:A,a 1:N:0:A"], ["a 1:N:0:A", "a 2:N:0:A", "", ""]],
    ["one input with dots", ["x.2,y.1,x.1"], ["x.1", "x.2", "y.1", ""]],
    ["one input with equal names", ["a one,b,a two"], ["a one", "a two", "b", ""]],
    ["the spots of a run as different reads", ["SRR1.1,SRR1.2"], ["", "", "SRR1.1,SRR1.2", ""]],
    ["dots that count reads", ["r.1,r.3", "r.2,r.3"], ["r.3", "r.3", "r.1", "r.2"]],
    ["no reads", ["", ""], ["", "", "", ""]],
    ["names repeated alike", ["a 1,a 2", "a 3,a 4"], ["a 1,a 2", "a 3,a 4", "", ""], [
      "duplicate-id",
    ]],
    ["names repeated unalike", ["a 1,a 2", "a 3"], ["", "", "a 1,a 2", "a 3"], ["duplicate-id"]],
    ["one file given twice", ["a/1,b/1", "a/1,b/1"], ["a/1,b/1", "a/1,b/1", "", ""], ["same-mate"]],
  ]
) {
  Deno.test(`repairPairs() takes ${title}`, async () => {
    const parts = inputs.map((list) => list.split(",").filter(Boolean).map((name) => read(name)));
    const result = await repaired(parts);
    assert.deepEqual([result.texts.map(headers), result.warnings], [expected, warnings]);
  });
}

Deno.test("repairPairs() keeps the layout of FASTA, long records and + lines", async () => {
  const long = asText([{ id: "b/1", sequence: basesOf(700_000) }], 70);
  const open = (...texts) => texts.map((text) => readFastx(encode(text), { keepComments: true }));
  const fasta = await repaired(open(`# note\n>a/1\tx\nAC\nG\n${long}`, ">b/2\n>a/2\nT\n"));
  assert.deepEqual(fasta.texts, [`# note\n>a/1\tx\nAC\nG\n${long}`, ">a/2\nT\n>b/2\n", "", ""]);
  const texts = ["@a\nAC\n+a\nII\n@c\nT0\n+\nI\n", "@a\n\n+\n\n@c\nT1\n+\nI\n"];
  assert.deepEqual((await repaired(open(...texts))).texts, [...texts, "", ""]);
});

Deno.test("repairPairs() interleaves into one destination, and joins the orphans", async () => {
  const [out, orphans] = [collector(), collector()];
  const parts = [["a", "x", "b"], ["y", "b", "a"]].map((ids, i) =>
    ids.map((id) => read(`${id}/${i + 1}`))
  );
  await repairPairs([out], parts, { orphans });
  assert.deepEqual([out.text(), orphans.text()].map(headers), ["a/1,a/2,b/1,b/2", "x/1,y/2"]);
});

for (
  const [title, parts, error] of [
    ["a damaged input", () => [[read("a")], readFastx(encode("@a\nAC\n+\nI\n"))], { line: 4 }],
    ["FASTA beside FASTQ", () => [[read("a")], [{ id: "a", sequence: "A" }]], /Cannot mix/],
    ["reads all of one name", () => [Array(10_001).fill(read("a"))], { code: "duplicate-id" }],
    ["three inputs", () => [[], [], []], RangeError],
  ]
) {
  Deno.test(`repairPairs() refuses ${title} and leaves no file`, async () => {
    using dir = tempDir();
    const [first, second, orphans] = ["1", "2", "3"].map(dir.at);
    await assert.rejects(repairPairs([first, second], parts(), { orphans }), error);
    assert.deepEqual(dir.names(), []);
  });
}
