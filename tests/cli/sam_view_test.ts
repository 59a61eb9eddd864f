import { SPEC, SPEC_HEADER, SPEC_LINES } from "../sam/_support.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

Deno.test("seqs sam view converts, filters and counts", async () => {
  using dir = workspace({ "a.sam": SPEC });
  assertPrints(await dir.seqs("sam view a.sam -o a.bam"), "");
  assertPrints(await dir.seqs("sam view -h a.bam"), SPEC);
  assertPrints(await dir.seqs("sam view -H a.bam"), SPEC_HEADER);
  assertPrints(await dir.seqs("sam view -f 0x10 -F read2,dup a.bam"), SPEC_LINES[4]);
  assertPrints(await dir.shell("seqs sam view --to bam a.sam | seqs sam view -c -q 18"), "5\n");
});

Deno.test("seqs sam view refuses an unknown flag and the wrong format", async () => {
  using dir = workspace({ "a.fa": ">a\nAC\n" });
  assertFails(await dir.seqs("sam view -f mapped a.fa"), 2, /flag "mapped"/);
  assertFails(await dir.seqs("sam view a.fa"), 1, /looks like FASTA/);
});
