import { compileMotif, type MotifOptions } from "../sequence/motif.ts";

/** How many of a motif's positions are followed at once, one to a bit. */
const BITS = 30;

/**
 * Returns a search of some bytes for motifs. It gives the start and end of each stretch that matches
 * cover, in turn, and in no order.
 */
export function motifSpans(
  motifs: readonly string[],
  options: MotifOptions,
): (bytes: Uint8Array, from: number, to: number) => number[] {
  const patterns = motifs.flatMap((motif) => compileMotif(motif, options)).map(({ positions }) => {
    const bits = new Int32Array(256);
    positions.slice(0, BITS).forEach((flags, k) =>
      flags.forEach((f, byte) => bits[byte]! |= f << k)
    );
    return { positions, bits };
  });
  return (bytes, from, to) => {
    const spans: number[] = [];
    for (const { positions, bits } of patterns) {
      const { length } = positions;
      const head = Math.min(length, BITS);
      const whole = 1 << head - 1;
      // Shift-and: bit k of the state says that the last k + 1 bytes match the motif's start.
      for (let at = from, state = 0, reached = -1, last = to - length + head; at < last; at++) {
        state = (state << 1 | 1) & bits[bytes[at]!]!;
        if (!(state & whole)) continue;
        const start = at + 1 - head;
        let matched = head;
        while (matched < length && positions[matched]![bytes[start + matched]!]) matched++;
        if (matched < length) continue;
        if (start > reached) spans.push(start, 0);
        spans[spans.length - 1] = reached = start + length;
      }
    }
    return spans;
  };
}
