import { IndexedBam } from "../sam/indexed_bam.ts";
import { regionsOf } from "./_bam_regions.ts";

await using bam = await IndexedBam.open(Deno.args[0]!);
let [records, sum] = [0, 0];
for (const region of regionsOf(bam.header.dictionary.contigs)) {
  for await (const { start, end } of bam.query(region)) {
    records++;
    sum += end - start;
  }
}
console.log(records, sum);
