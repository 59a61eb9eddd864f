// Prints what the binning index on standard input says of each contig, whatever tool laid it out.

import type { ParsedIndex } from "../region/binning_index.ts";
import { readBinningIndex } from "../region/mod.ts";

const index = await readBinningIndex(Deno.stdin) as ParsedIndex;
for (let contig = 0; contig < index.size; contig++) {
  const { extent, mapped, unmapped } = index.summary(contig);
  console.log(`${extent?.start} ${mapped} ${unmapped}`);
}
console.log(index.unplaced);
