import { mix32 } from "../random.ts";
import { SEQUENCE, SEQUENCE_END, STRIDE } from "../slots.ts";

/**
 * Writes two 32-bit hashes of each record's bytes from slot `start` up to slot `end`. They go 16
 * at a time, padded with zeros, through four lanes. Each word is mixed with a salt for its place
 * and added, so no multiplication waits for another. Saved QC results hold these hashes,
 * so they must never change.
 */
export function hashFields(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  start: number,
  end: number,
  seed: number,
  hashes: Int32Array,
): number {
  const lanes = new Int32Array(4);
  const salts = lanes.map((_, lane) => mix32(seed + lane | 0));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < count; i++) {
    const from = offsets[i * STRIDE + start]!;
    const to = offsets[i * STRIDE + end]!;
    lanes.fill(0);
    for (let at = from, step = 0; at < to; step = step + 0x9e3779b9 | 0) {
      for (let lane = 0; lane < 4; lane++, at += 4) {
        let word = 0;
        if (at + 4 <= to) word = view.getInt32(at, true);
        else for (let k = 0; at + k < to; k++) word |= bytes[at + k]! << 8 * k;
        lanes[lane]! += mix32(salts[lane]! + step ^ word);
      }
    }
    const low = mix32(mix32(lanes[0]! + to - from | 0) + lanes[1]! | 0);
    const high = mix32(mix32(lanes[2]!) + lanes[3]! | 0);
    hashes[2 * i] = mix32(low + Math.imul(high, 3) | 0);
    hashes[2 * i + 1] = mix32(low ^ high);
  }
  return count;
}

/**
 * Writes a short key for each group of `mates` sequences to `out`, and where it lies to `places`.
 * Returns the size of all, which is at most 7 bytes a sequence more than their bases.
 *
 * A sequence of nothing but A, C, G and T becomes its length, then a word for each 16 bases: their
 * bits 1 and, above, their bits 2. Any other becomes its length with all bits flipped, then itself.
 */
export function packSequences(
  bytes: Uint8Array,
  offsets: Int32Array,
  count: number,
  mates: number,
  out: Uint8Array,
  places: Int32Array,
): number {
  const view = new DataView(out.buffer, out.byteOffset, out.length);
  let next = 0;
  for (let i = 0; i < count; i++) {
    const place = Math.floor(i / mates) * STRIDE;
    if (i % mates === 0) places[place + SEQUENCE] = next;
    const from = offsets[i * STRIDE + SEQUENCE]!, to = offsets[i * STRIDE + SEQUENCE_END]!;
    const head = next;
    let at = from, wrong = 0;
    for (next += 4; at < to && !wrong; next += 4) {
      let word = 0;
      for (let k = 0; k < 16 && at < to; k++) {
        const byte = bytes[at++]!;
        // A, C, T and G, in the order of those two bits.
        wrong |= byte ^ 0x47_54_43_41 >> 4 * (byte & 6) & 0xff;
        word |= (byte >> 1 & 1 | (byte & 4) << 14) << k;
      }
      view.setInt32(next, word, true);
    }
    if (wrong) {
      out.set(bytes.subarray(from, to), head + 4);
      next = head + 4 + to - from;
    }
    view.setInt32(head, wrong ? ~(to - from) : to - from, true);
    places[place + SEQUENCE_END] = next;
  }
  return next;
}

/**
 * Returns the first record from `from` on whose sequence has a byte outside a set, or `count`. The
 * set has 16 entries: byte `b` is in it if bit `b >> 4` of entry `b & 15` is set.
 */
export function findForeignBase(
  bytes: Uint8Array,
  offsets: Int32Array,
  from: number,
  count: number,
  set: Uint8Array,
): number {
  for (let i = from; i < count; i++) {
    const end = offsets[i * STRIDE + SEQUENCE_END]!;
    for (let at = offsets[i * STRIDE + SEQUENCE]!; at < end; at++) {
      if ((set[bytes[at]! & 15]! >> (bytes[at]! >> 4) & 1) === 0) return i;
    }
  }
  return count;
}
