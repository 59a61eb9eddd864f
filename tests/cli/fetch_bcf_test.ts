import assert from "node:assert/strict";
import { readVcf } from "../../vcf/mod.ts";
import { bcfOf, bytesOf, cohort, overlapping, textOf } from "../vcf/_bcf.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const { header, sites, text } = cohort({ count: 90, length: 20_000 });
const on = (contig, start, end) => overlapping(sites, [{ contig, start, end }]);

Deno.test("seqs index and seqs fetch take BCF", async () => {
  using dir = workspace({ "x.bcf": await bcfOf(text) });
  assertPrints(await dir.seqs("index x.bcf"), "");
  assert.deepEqual(dir.names(), ["x.bcf", "x.bcf.csi"]);
  const regions = "chr1:5001-9000 chr1:1-7000";
  assertPrints(
    await dir.seqs(`fetch x.bcf ${regions}`),
    on("chr1", 5000, 9000) + on("chr1", 0, 7000),
  );
  assertPrints(
    await dir.seqs(`fetch -M --with-header x.bcf ${regions}`),
    header + on("chr1", 0, 9000),
  );
  assertFails(await dir.seqs("fetch -i x.bcf chr1"), 2, /with variants/);
});

Deno.test("seqs fetch writes BCF from VCF if the output's name asks for it", async () => {
  using dir = workspace({ "x.vcf.gz": await bytesOf(text, { compression: "bgzf" }) });
  assertPrints(await dir.seqs("fetch x.vcf.gz chr2 -o part.bcf"), "");
  assertPrints(await dir.shell("gzip -dc < part.bcf | cut -b 1-3 | sed -n 1p"), "BCF\n");
  assert.equal(await textOf(readVcf(dir.at("part.bcf"))), header + on("chr2", 0, Infinity));
});

Deno.test("seqs fetch gives a file that is named as VCF its header", async () => {
  using dir = workspace({
    "x.vcf.gz": await bytesOf(text, { compression: "bgzf" }),
    "x.bcf": await bcfOf(text),
  });
  for (const [input, output] of [["x.vcf.gz", "part.vcf.gz"], ["x.bcf", "part.vcf"]]) {
    assertPrints(await dir.seqs(`fetch ${input} chr2 -o ${output}`), "");
    assert.equal(await textOf(readVcf(dir.at(output))), header + on("chr2", 0, Infinity));
  }
});
