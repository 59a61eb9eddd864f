import { MOTIF_STRIDE, SEQUENCE, STRIDE } from "../../internal/slots.ts";
import { encode, fc } from "../_support.ts";

// Few letters make near matches common, and Q shares its low nibble with A.
const text = (minLength, maxLength) =>
  fc.constantFrom("AC", "AAAC", "ACGT", "AQaC").chain((letters) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength, size: "max" })
  );

const adapter = fc.oneof({ arbitrary: text(1, 40), weight: 9 }, text(500, 600));
const read = fc.tuple(text(0, 50), fc.nat(), fc.nat(), text(0, 20));

/** Random arguments for the trimming kernels. Most reads hold a damaged part of the adapter. */
export const TRIM_CASES = {
  findAdapter: {
    args: fc.tuple(
      adapter,
      fc.array(read, { maxLength: 8 }),
      fc.integer({ min: 1, max: 3 }),
      fc.constantFrom(0, 0.1, 0.25, 0.5),
      fc.integer({ min: 1, max: 6 }),
      fc.array(fc.nat(4), { minLength: 24, maxLength: 24 }),
    ).map(([adapter, reads, step, rate, least, before]) => {
      let joined = "";
      const offsets = new Int32Array(reads.length * STRIDE);
      reads.forEach(([head, size, flaw, tail], i) => {
        const part = [...adapter.slice(0, size % (2 * adapter.length))];
        const bases = head + part.map((base, k) => k === flaw % 50 ? "G" : base).join("") + tail;
        offsets.set([joined.length, (joined += bases).length], i * STRIDE + SEQUENCE);
      });
      const table = new Uint8Array(adapter.length * MOTIF_STRIDE);
      encode(adapter).forEach((byte, i) => {
        table[i * MOTIF_STRIDE + byte] = 1;
        table[i * MOTIF_STRIDE + 128 + (byte & 15)] = 255;
      });
      const allowed = new Int32Array(adapter.length + 1)
        .map((_, overlap) => overlap < least ? -1 : overlap * rate);
      const found = Int32Array.from(before);
      return [encode(joined), offsets, reads.length, step, table, adapter.length, allowed, found];
    }),
  },
};
