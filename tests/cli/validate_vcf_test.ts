import assert from "node:assert/strict";
import { ROOT, seqs } from "../_support.ts";

Deno.test("seqs validate takes VCF by its bytes, and by its name where they cannot tell", async () => {
  const path = await Deno.makeTempFile({ suffix: ".vcf" });
  await Deno.writeTextFile(path, "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n");
  const { code, stdout } = await seqs(["validate", `${ROOT}examples/variants.vcf.gz`, path]);
  await Deno.remove(path);
  assert.equal(code, 1);
  assert.match(stdout, /variants\.vcf\.gz: valid VCF: .* 0 errors/);
  assert.match(stdout, /\.vcf:1: error: .*\[invalid-fileformat\]/);
});
