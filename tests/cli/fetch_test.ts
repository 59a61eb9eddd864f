import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { encode } from "../_support.ts";
import { serveFiles } from "../io/_server.ts";
import { assertFails, assertPrints, READ, workspace } from "./_workspace.ts";

const FASTA = ">chr1 one\nAACC\nGT\n";
const FAI = "chr1\t6\t10\t4\t5\n";

Deno.test("seqs index writes the index that seqs fetch uses", async () => {
  using dir = workspace({ "g.fa": FASTA, "r.txt": "\ufeff# wanted\r\nchr1:1-3 \r\n\r\n" });
  assertPrints(await dir.seqs("index g.fa"), "");
  assert.equal(dir.text("g.fa.fai"), FAI);
  assertPrints(
    await dir.seqs("fetch g.fa chr1 -r r.txt -i -w 5"),
    ">chr1:1-3/rc\nGTT\n>chr1/rc\nACGGT\nT\n",
  );
  const bed = { stdin: "chr1\t1\t5\n" };
  assertPrints(await dir.seqs("fetch g.fa --bed -", bed), ">chr1:2-5\nACCG\n");
  assertFails(await dir.seqs("fetch g.fa chr1 1:2-3 -o out.fa"), 1, /Did you mean "chr1"/);
  Deno.writeTextFileSync(dir.at("g.fa"), FASTA.replace("1", "2"));
  assertFails(await dir.seqs("fetch g.fa chr1"), 1, /g.fa.fai:1: .*stale.*seqs index/);
  assert.deepEqual(dir.names(), ["g.fa", "g.fa.fai", "r.txt"]);
});

Deno.test("seqs fetch reads a URL", async () => {
  using dir = workspace();
  await using server = serveFiles({ "g.fa": encode(FASTA), "g.fa.fai": encode(FAI) });
  assertPrints(await dir.seqs(`fetch ${server.url("g.fa")} chr1:4-5`), ">chr1:4-5\nCG\n");
});

Deno.test("seqs index and seqs fetch refuse what has no index", async () => {
  using dir = workspace({ "g.gz": gzipSync(FASTA), "r.fq": READ });
  assertFails(await dir.seqs("index g.gz"), 1, /plain gzip.*seqs compress/);
  assertFails(await dir.seqs("index r.fq"), 1, /FASTQ: expected FASTA/);
  assertFails(await dir.seqs("fetch - chr1"), 2, /standard input/);
  assertFails(await dir.seqs("fetch g.gz"), 2, /No region/);
  assert.deepEqual(dir.names(), ["g.gz", "r.fq"]);
});
