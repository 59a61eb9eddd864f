import type { Slabs } from "../internal/slabs.ts";
import { MOTIF_STRIDE } from "../internal/slots.ts";
import type { MotifPattern } from "../sequence/motif.ts";

/** Lays a motif out for the kernels, as described at {@linkcode MOTIF_STRIDE}. */
export function motifTable({ positions }: MotifPattern, slabs: Slabs): Uint8Array {
  const table = slabs.bytes(positions.length * MOTIF_STRIDE).fill(0);
  positions.forEach((flags, position) => {
    table.set(flags, position * MOTIF_STRIDE);
    flags.forEach((flag, byte) =>
      table[position * MOTIF_STRIDE + 128 + (byte & 15)]! |= flag * 255
    );
  });
  return table;
}
