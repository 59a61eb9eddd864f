import { bcfOf, bytesOf, cohort, overlapping } from "../vcf/_bcf.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const { header, sites, text } = cohort({ count: 90, length: 20_000 });
const on = (contig, start, end) => overlapping(sites, [{ contig, start, end }]);

Deno.test("seqs vcf view -r reads regions of VCF and BCF, listed as for bcftools", async () => {
  const gz = await bytesOf(text, { compression: "bgzf" });
  using dir = workspace({ "x.bcf": await bcfOf(text), "x.vcf.gz": gz, "x.vcf": text });
  const { start } = sites.find(({ contig }) => contig === "chr2");
  assertPrints(
    await dir.seqs(`vcf view -r chr2:${start + 1},chr1:1,000-9,000 -r HLA-A*01:01 x.bcf`),
    header + on("chr1", 999, 9000) + on("HLA-A*01:01", 0, Infinity) + on("chr2", start, start + 1),
  );
  assertPrints(await dir.seqs("vcf view -H -r chr2:9000- x.vcf.gz"), on("chr2", 8999, Infinity));
  assertFails(await dir.seqs("vcf view -r 2 x.bcf"), 1, /Did you mean "chr2"/);
  assertFails(await dir.seqs("vcf view -r chr2 x.vcf"), 1, /BGZF/);
  assertFails(await dir.seqs("vcf view --verify x.bcf"), 2, /go with -r/);
});
