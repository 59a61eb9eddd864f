import { shell } from "./_shell.ts";

/** Returns the path of a BAM's index. It is not beside the file, so that no other row finds it. */
export async function indexOf(bam: string): Promise<string> {
  const path = `${bam}.queried.bai`;
  if (!await Deno.stat(path).catch(() => false)) await shell(`samtools index -@2 ${bam} ${path}`);
  return path;
}

/** Yields 2,000 seeded regions of 200 bases, 0-based and half-open. */
export function* regionsOf(
  contigs: readonly { name: string; length: number }[],
): Generator<{ contig: string; start: number; end: number }> {
  let seed = 1;
  const roll = (bound: number): number => (seed = seed * 48271 % 2147483647) % bound;
  for (let i = 0; i < 2000; i++) {
    const { name, length } = contigs[roll(contigs.length)]!;
    const start = roll(length);
    yield { contig: name, start, end: start + 200 };
  }
}
