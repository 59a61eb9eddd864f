import { BamFile } from "npm:@gmod/bam@7.9.1";
import { regionsOf } from "./_bam_regions.ts";

const bamPath = Deno.args[0]!;
const bam = new BamFile({ bamPath, baiPath: `${bamPath}.bai` });
await bam.getHeader();
const contigs = bam.indexToChr!.map(({ refName, length }) => ({ name: refName, length }));
let [records, sum] = [0, 0];
for (const region of regionsOf(contigs)) {
  const found = await bam.getRecordsForRange(region.contig, region.start, region.end);
  for (const { start, end } of found) {
    records++;
    sum += end - start;
  }
}
console.log(records, sum);
