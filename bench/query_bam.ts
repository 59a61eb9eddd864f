import { IndexedBam } from "../sam/indexed_bam.ts";
import { indexOf, regionsOf } from "./_bam_regions.ts";

const path = Deno.args[0]!;
await using bam = await IndexedBam.open(path, { index: await indexOf(path) });
let [records, sum] = [0, 0];
for (const region of regionsOf(bam.header.dictionary.contigs)) {
  for await (const { start, end } of bam.query(region)) {
    records++;
    sum += end - start;
  }
}
console.log(records, sum);
