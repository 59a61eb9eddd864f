// Work that goes through every kernel, for comparing a run that has WebAssembly with one that has not.

import { createHash } from "node:crypto";
import { readFasta, writeFasta } from "../../fasta/mod.ts";
import { readFastq, writeFastq } from "../../fastq/mod.ts";
import { filter, revcomp } from "../../fastx/mod.ts";
import { wasm } from "../../internal/wasm.ts";
import { summarize } from "../../stats/mod.ts";
import { encode } from "../_support.ts";
import { fasta, fastq, letters, wrap, written } from "./_ways.ts";

export const hasWasm = wasm !== undefined;

export async function results() {
  const reads = Array.from({ length: 4000 }, (_, i) => {
    const [bases, quality] = [letters(i % 160, "ACGTacgN", i), letters(i % 160, "@+IIII#", i)];
    return `@r${i} x\n${bases}\n+${i % 7 ? "" : `r${i} x`}\n${quality}${i % 5 ? "" : "\r"}\n`;
  }).join("");
  const genome = `>a\n${wrap(letters(400_000, "ACGTnR-"), 61)}\n>b x\r\nAC GT\r\n`;
  const [fq, fa] = [encode(reads), encode(genome)];
  const all = {
    fastq: await fastq.observe(encode(`${reads}@cut\nAC`), [99_999], { layout: true }),
    lenient: await fastq.observe(encode(reads.replaceAll("NNN", "N N")), [99_999], {
      lenient: true,
    }),
    fasta: await fasta.observe(encode(`${genome}>c\nA1`), [99_999], { layout: true }),
    summaries: [await summarize(fq), await summarize(fa)],
    converted: await written((to) => writeFasta(to, readFastq(fq), { lineWidth: 50 })),
    reversedReads: await written((to) => writeFastq(to, revcomp(readFastq(fq)))),
    reversedGenome: await written((to) => writeFasta(to, revcomp(readFasta(fa)))),
    filtered: await written((to) =>
      writeFastq(to, filter(readFastq(fq), { minQuality: 10, minGc: 0.3, motif: "GACRT" }))
    ),
  };
  return Object.fromEntries(
    Object.entries(all).map(([name, value]) => {
      const data = value instanceof Uint8Array ? value : JSON.stringify(value);
      return [name, { size: data.length, hash: createHash("md5").update(data).digest("hex") }];
    }),
  );
}
