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
