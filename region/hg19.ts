import type { Contig } from "./contig.ts";

// deno-fmt-ignore
const LENGTHS = {
  1: 249250621, 2: 243199373, 3: 198022430, 4: 191154276, 5: 180915260, 6: 171115067,
  7: 159138663, 8: 146364022, 9: 141213431, 10: 135534747, 11: 135006516, 12: 133851895,
  13: 115169878, 14: 107349540, 15: 102531392, 16: 90354753, 17: 81195210, 18: 78077248,
  19: 59128983, 20: 63025520, 21: 48129895, 22: 51304566, X: 155270560, Y: 59373566, M: 16571,
};

/** The chromosomes of the human reference hg19, which the builders of test records default to. */
export const HG19: readonly Contig[] = /* @__PURE__ */ Object.entries(LENGTHS)
  .map(([name, length]) => ({ name: `chr${name}`, length }));
