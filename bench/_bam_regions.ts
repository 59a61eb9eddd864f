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
