import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const file = (sample, alt) =>
  `#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${sample}\n1 5 . A ${alt} . . DP=4 GT 0/1\n`
    .replaceAll(" ", "\t");
const FILES = {
  "a.vcf": file("a", "G"),
  "b.vcf": file("b", "T"),
  list: "a.vcf\r\nb.vcf\r\n",
  "g.bed": "1\t0\t9\tx\tabc\n",
};

Deno.test("seqs vcf merge, annotate and list chain", async () => {
  using dir = workspace(FILES);
  const line =
    "seqs vcf merge -l list -i DP:max | seqs vcf annotate -a g.bed -c CHROM,FROM,TO,-,GENE | seqs vcf list -c ALT,DP,GENE,GT";
  assertPrints(await dir.shell(line), "ALT\tDP\tGENE\ta:GT\tb:GT\nG,T\t4\tabc\t0/1\t0/2\n");
});

Deno.test("seqs vcf concat and stats chain, and different samples are refused", async () => {
  using dir = workspace(FILES);
  const line =
    "seqs vcf concat -a a.vcf a.vcf | seqs vcf stats --table samples --tsv | cut -f 2,4,9";
  assertPrints(await dir.shell(line), "sample\thet\ttransitions\na\t2\t2\n");
  assertFails(await dir.seqs("vcf concat a.vcf b.vcf"), 1, /b\.vcf: Cannot concatenate/);
});
