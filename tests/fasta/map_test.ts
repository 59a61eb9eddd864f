import assert from "node:assert/strict";
import { FastaMap } from "../../fasta/mod.ts";
import { encode, tempDir } from "../_support.ts";

const read = (text, options) => FastaMap.read(encode(text), options);

Deno.test("FastaMap is set, read, listed, printed and deleted from like a Map", () => {
  const file = new FastaMap();
  file.set("seq1", "ATACT");
  assert.equal(file.get("seq1"), "ATACT");
  file.set("seq2", "AAAATT");
  assert.equal(`${file}`, ">seq1\nATACT\n>seq2\nAAAATT\n");
  assert.deepEqual(Object.fromEntries(file), { seq1: "ATACT", seq2: "AAAATT" });
  assert.deepEqual([...file.keys(), ...file.values()], ["seq1", "seq2", "ATACT", "AAAATT"]);
  assert.deepEqual([file.delete("seq1"), file.delete("seq1")], [true, false]);
  assert.deepEqual([...file], [["seq2", "AAAATT"]]);
  assert.equal(file.toString({ lineWidth: 4 }), ">seq2\nAAAA\nTT\n");
  assert.deepEqual([file.get("seq1"), file.record("seq1")], [undefined, undefined]);
  assert.equal(file.set("__proto__", "A").size, 2);
});

Deno.test("FastaMap.read() keys by ID or by whole header", async () => {
  const text = ">chr1 first one \nAC\nGT\n>chr2\tx\nA\n>chr3 \n";
  assert.deepEqual([...await read(text)], [["chr1", "ACGT"], ["chr2", "A"], ["chr3", ""]]);
  const map = await read(text, { by: "header" });
  assert.deepEqual([...map.keys()], ["chr1 first one", "chr2\tx", "chr3"]);
  map.set("new gene\tone", "G").set("tab\tbed", "T");
  assert.deepEqual(map.record("new gene\tone"), {
    id: "new",
    description: "gene\tone",
    sequence: "G",
  });
  assert.equal(map.toString(), `${text}>new gene\tone\nG\n>tab\tbed\nT\n`);
});

Deno.test("FastaMap writes back over its file, with all that was not edited", async () => {
  using dir = tempDir();
  const path = dir.at("a.fa");
  Deno.writeTextFileSync(path, "; note\n>a\tone\nACG\nT\n>b two\nac\ngt\n>c three\nA\n");
  const map = await FastaMap.read(path, { keepComments: true });
  map.set("b", "NNNNN").delete("c");
  assert.equal(await map.set("c", "TT").write(path), 3);
  assert.equal(Deno.readTextFileSync(path), "; note\n>a\tone\nACG\nT\n>b two\nNN\nNN\nN\n>c\nTT\n");
  await map.write(dir.at("a.fa.gz"));
  assert.deepEqual([...await FastaMap.read(dir.at("a.fa.gz"))], [...map]);
  map.clear();
  assert.equal(map.set("a", "A").toString(), ">a\nA\n");
});

Deno.test("FastaMap reports duplicates", async () => {
  const text = ">a 1\nA\n>b\nC\n>a 2\nG\n";
  await assert.rejects(read(text), {
    code: "duplicate-id",
    line: 5,
    recordId: "a",
    message: /"a" is repeated, first on line 1/,
  });
  assert.equal((await read(text, { by: "header" })).size, 3);
  for (const [duplicates, kept] of [["first", ">a 1\nA\n"], ["last", ">a 2\nG\n"]]) {
    const lines = [];
    const map = await read(text, { duplicates, onWarning: ({ line }) => lines.push(line) });
    assert.deepEqual([map.toString(), lines], [`${kept}>b\nC\n`, [5]]);
  }
  const record = { id: "a", sequence: "A" };
  assert.throws(() => new FastaMap([record, record]), { code: "duplicate-id" });
});

Deno.test("FastaMap copies share nothing", async () => {
  const map = await read(">a one\nAC\nG\n", { by: "header" });
  const copy = new FastaMap(map);
  assert.deepEqual([...copy.keys()], ["a one"]);
  copy.set("a one", "TTT");
  map.record("a one").layout.lineWidth = 1;
  assert.deepEqual([`${map}`, `${copy}`], [">a one\nAC\nG\n", ">a one\nTT\nT\n"]);
  assert.deepEqual([...new FastaMap(map, { by: "id" }).keys()], ["a"]);
});

Deno.test("FastaMap refuses what would not read back, and stays as it was", () => {
  const map = new FastaMap([{ id: "a", sequence: "A" }]);
  for (const pair of [["a b", "A"], ["a", "A\n>b"], ["a", undefined], [1, "A"], ["b\n", "A"]]) {
    assert.throws(() => map.set(...pair), TypeError);
  }
  assert.throws(() => map.add({ id: "b" }), TypeError);
  assert.throws(() => new FastaMap([], { by: "header" }).set("a ", "A"), TypeError);
  assert.throws(() => new FastaMap([], { by: "name" }), /Cannot use by/);
  assert.deepEqual([...map], [["a", "A"]]);
});

Deno.test("FastaMap takes entries, as a Map does", () => {
  assert.equal(new FastaMap(Object.entries({ a: "AC", b: "G" })).toString(), ">a\nAC\n>b\nG\n");
  const byHeader = new FastaMap(new Map([["a x", "AC"]]), { by: "header" });
  assert.deepEqual(byHeader.record("a x"), { id: "a", description: "x", sequence: "AC" });
  assert.throws(() => new FastaMap([["a", "A"], ["a", "C"]]), { code: "duplicate-id" });
});
