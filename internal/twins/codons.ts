const BASES = "AaCcGgTtUu";

/**
 * Translates blocks of 16 codons from `from` on, and writes their residues from `to` on, which is
 * no later. It stops before a block that is short or has more than A, C, G, T and U in it, and
 * returns that place. `residues` has the 64 codons in alphabetical order.
 */
export function translatePlain(
  bytes: Uint8Array,
  from: number,
  end: number,
  to: number,
  residues: Uint8Array,
): number {
  const bitsOf = (byte: number): number =>
    Math.min(BASES.indexOf(String.fromCharCode(byte)) >> 1, 3);
  for (; from + 48 <= end; from += 48) {
    const bits = Array.from(bytes.subarray(from, from + 48), bitsOf);
    if (bits.includes(-1)) break;
    for (let i = 0; i < 48; i += 3) {
      bytes[to++] = residues[bits[i]! << 4 | bits[i + 1]! << 2 | bits[i + 2]!]!;
    }
  }
  return from;
}
