import { captured } from "../_support.ts";

// Alignments to count, and a way to catch what is written of them.

/** Returns the text that `write` makes. */
export async function written(write, inputs, options) {
  const blob = await captured((sink) => write(sink, inputs, options));
  return await blob.text();
}

/** Sorted pairs, crowded round the edges of windows, with skips that cross several. */
export function randomSam(seed) {
  const below = (n) => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0, (seed >>> 8) % n);
  const pick = (items) => items[below(items.length)];
  const rows = [];
  for (let i = 0; i < 150; i++) {
    const contig = pick(["a", "c"]);
    const first = pick([1, 32700, 40000]) + below(120);
    const starts = [first, first + below(40)];
    for (const mate of [0, 1]) {
      let cigar = `${pick(["", "3S", "2H"])}${1 + below(30)}M`;
      for (let n = below(4); n > 0; n--) {
        const gap = below(60) ? `${1 + below(9)}${pick("IDN")}` : "34000N";
        cigar += `${gap}${1 + below(20)}${pick("M=X")}`;
      }
      const length = [...cigar.matchAll(/(\d+)[MIS=X]/g)].reduce((sum, [, n]) => sum + +n, 0);
      const text = (letters) => Array.from({ length }, () => pick(letters)).join("");
      const flag = [99, 147][mate] | pick([0, 0, 0, 0, 0, 0x400]);
      const place = [contig, starts[mate], below(61), cigar, "=", starts[1 - mate], 0];
      rows.push([`r${i}`, flag, ...place, text("ACGTN"), text("#+5?I")]);
    }
  }
  rows.sort((a, b) => a[2].localeCompare(b[2]) || a[3] - b[3]);
  return "@SQ\tSN:a\tLN:120000\n@SQ\tSN:b\tLN:50\n@SQ\tSN:c\tLN:120000\n" +
    rows.map((row) => `${row.join("\t")}\n`).join("");
}
