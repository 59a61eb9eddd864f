import assert from "node:assert/strict";
import { FastaBuilder, FastaMap, findMissingCompanions } from "../../fasta/mod.ts";
import { readDict } from "../../region/mod.ts";
import { tempDir } from "../_support.ts";

Deno.test("FastaBuilder writes FASTA, .fai and .dict", async () => {
  using dir = tempDir();
  const builder = new FastaBuilder();
  builder.add("chr10").add("AAAAAAAAAA", 10).add("TTTTTTTTTT", 5);
  builder.add("chr11", { species: "other" }).add("GGGGGGGGGG", 10);
  const dictionary = await builder.write(dir.at("test.fasta"));
  assert.deepEqual(dir.names(), ["test.dict", "test.fasta", "test.fasta.fai"]);
  assert.deepEqual(Deno.readTextFileSync(dir.at("test.fasta")).split("\n"), [
    ">chr10",
    "A".repeat(80),
    "A".repeat(20) + "T".repeat(50),
    ">chr11",
    "G".repeat(80),
    "G".repeat(20),
    "",
  ]);
  assert.equal(
    Deno.readTextFileSync(dir.at("test.fasta.fai")),
    "chr10\t150\t7\t80\t81\nchr11\t100\t166\t80\t81\n",
  );
  assert.deepEqual((await readDict(dir.at("test.dict"))).contigs, dictionary.contigs);
  assert.deepEqual(dictionary.contigs.map((c) => [c.length, c.assembly, c.species]), [
    [150, "testassembly", "testspecies"],
    [100, "testassembly", "other"],
  ]);
});

Deno.test("FastaBuilder adds to a contig later, and compresses by extension", async () => {
  using dir = tempDir();
  const builder = new FastaBuilder({ lineWidth: 5 });
  const contig = builder.add("chr10").add("AAAAAAAAAA", 1);
  builder.get("chr10").add("NNN");
  assert.equal(contig.sequence, "AAAAAAAAAANNN");
  await builder.write(dir.at("r.fa.gz"));
  assert.deepEqual(dir.names(), ["r.dict", "r.fa.gz", "r.fa.gz.fai", "r.fa.gz.gzi"]);
  assert.equal(`${await FastaMap.read(dir.at("r.fa.gz"))}`, ">chr10\nAAAAA\nAAAAA\nNNN\n");
});

Deno.test("FastaBuilder refuses what no tool could use, and then writes nothing", async () => {
  using dir = tempDir();
  const builder = new FastaBuilder();
  const contig = builder.add("a");
  for (const name of ["a", "", "b c", 1]) assert.throws(() => builder.add(name), TypeError);
  assert.throws(() => contig.add("AC GT"), /" " at position 3/);
  assert.throws(() => contig.add("A", 1.5), RangeError);
  await assert.rejects(builder.write(dir.at("r.fa")), /"a": it has no bases/);
  contig.add("A");
  Deno.mkdirSync(dir.at("r.dict"));
  await assert.rejects(builder.write(dir.at("r.fa")), /r\.dict/);
  assert.deepEqual(dir.names(), ["r.dict"]);
});

Deno.test("FastaBuilder puts the .dict where findMissingCompanions looks", async () => {
  using dir = tempDir();
  const builder = new FastaBuilder();
  builder.add("a").add("ACGT");
  for (
    const [name, dict] of [["a.fsa", "a.dict"], ["b.p14", "b.p14.dict"], ["c.FA.gz", "c.dict"]]
  ) {
    await builder.write(dir.at(name));
    assert.ok(dir.names().includes(dict), name);
    assert.deepEqual(await findMissingCompanions(dir.at(name), { dict: true }), []);
  }
});
