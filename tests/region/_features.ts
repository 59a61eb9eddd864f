// Seeded, sorted lines of each tabix preset, with the place that each covers.

/** Returns a seeded source of whole numbers below a bound. */
export function drawing(seed) {
  return (bound) => Math.floor((seed = (seed * 48271 + 11) % 0x7fffffff) / 0x7fffffff * bound);
}

const LINES = {
  bed: ({ contig, start, end }, i) => `${contig}\t${start}\t${end}\tf${i}`,
  gff: ({ contig, start, end }, i) => `${contig}\t.\tgene\t${start + 1}\t${end}\t.\t+\t.\tID=f${i}`,
  vcf: ({ contig, start, end }, i) =>
    `${contig}\t${start + 1}\tf${i}\t` +
    (end - start < 30
      ? `${"A".repeat(end - start)}\tC\t.\t.\tCIEND=9`
      : `A\t<DEL>\t.\t.\tEND=${end}`),
  sam: ({ contig, start, end }, i) =>
    `f${i}\t0\t${contig}\t${start + 1}\t9\t3S1M${end - start - 1}N2I\t*\t0\t0\t*\t*`,
};

const HEADERS = {
  bed: "#chrom\tstart\tend\n",
  gff: "##gff-version 3\n",
  vcf: "##fileformat=VCFv4.3\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n",
  sam: "@HD\tVN:1.6\n",
};

export const PRESETS = Object.keys(LINES);

export function regionsOf(count, seed, span = 3_000_000) {
  const draw = drawing(seed);
  return Array.from({ length: count }, () => {
    const start = draw(span);
    return { contig: `c${draw(3)}`, start, end: start + 1 + draw(2 ** draw(20)) };
  });
}

export function featuresOf(preset, count, span) {
  const features = regionsOf(count, 1, span)
    .sort((a, b) => a.contig.localeCompare(b.contig) || a.start - b.start)
    .map((region, i) => ({ ...region, line: LINES[preset](region, i) }));
  return { features, text: HEADERS[preset] + features.map(({ line }) => `${line}\n`).join("") };
}
