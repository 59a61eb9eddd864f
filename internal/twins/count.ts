import { QUALITY, SEQUENCE, STRIDE } from "../slots.ts";

function countField(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  field: number,
  counts: Float64Array,
): void {
  for (let place = field; place < count * STRIDE; place += STRIDE) {
    const end = offsets[place + 1]!;
    for (let at = offsets[place]!; at < end; at++) counts[bytes[at]!]!++;
  }
}

/** Adds the letters of `count` sequences to `counts`, which is indexed by upper-case byte. */
export function countBases(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  counts: Float64Array,
): void {
  countField(bytes, offsets, count, SEQUENCE, counts);
  for (let lower = 0x61; lower <= 0x7a; lower++) {
    counts[lower - 32]! += counts[lower]!;
    counts[lower] = 0;
  }
}

/** Adds the quality bytes of `count` reads to `counts`, which is indexed by byte. */
export function countQualities(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  counts: Float64Array,
): void {
  countField(bytes, offsets, count, QUALITY, counts);
}

/**
 * Sums a weight per byte over one field of each record. `weights[a]` is the weight of the byte
 * `a`; the SIMD twin also reads `weights[a + 256 * b]`, the weight of `a` and `b` together.
 */
export function sumWeights(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  field: number,
  weights: Float64Array,
  sums: Float64Array,
): void {
  for (let i = 0; i < count; i++) {
    const end = offsets[i * STRIDE + field + 1]!;
    let sum = 0;
    for (let at = offsets[i * STRIDE + field]!; at < end; at++) sum += weights[bytes[at]!]!;
    sums[i] = sum;
  }
}
