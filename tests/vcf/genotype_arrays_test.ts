import assert from "node:assert/strict";
import { parseVcf } from "../../vcf/mod.ts";

function arraysOf(columns) {
  const names = columns.map((_, i) => `s${i}`).join("\t");
  const text =
    `##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${names}\n` +
    `1\t5\t.\tA\tC,G\t.\t.\t.\tGT:XX\t${columns.join("\t")}\n`;
  return parseVcf(text)[0].genotypeArrays();
}

Deno.test("genotypeArrays() reads every sample of a line of any length", () => {
  const KINDS = [["0/1", 0, 1, 0], ["2|0", 2, 0, 1], ["./.", -1, -1, 0]];
  const shapes = [[16383, 0], [16384, 0], [16385, 0], [30000, 5], [4, 70000]];
  for (const [count, width] of shapes) {
    const kinds = Array.from({ length: count }, (_, i) => KINDS[i % 3]);
    const columns = kinds.map(([text], i) =>
      width && i % 2 ? `${text}:${"x".repeat(width)}` : text
    );
    const alleles = Int32Array.from(kinds.flatMap((kind) => kind.slice(1, 3)));
    const phased = Uint8Array.from(kinds, (kind) => kind[3]);
    assert.deepEqual(arraysOf(columns), { ploidy: 2, alleles, phased });
    assert.deepEqual(arraysOf([...columns, "1"]).alleles, Int32Array.from([...alleles, 1, -2]));
  }
});
