import { COUNTERS, PREFIX, SUFFIX } from "../position_bins";
import { HEADER, HEADER_END, QUALITY, QUALITY_END, SEQUENCE, SEQUENCE_END } from "../slots";
import { hashFields, hashParts } from "./hash";

function bump(counters: usize, row: u32, bits: u32): void {
  const place = counters + (row * COUNTERS + (bits & (COUNTERS - 1))) * 4;
  store<i32>(place, load<i32>(place) + 1);
}

function mixIn(into: usize, from: usize): void {
  store<u64>(into, load<u64>(into) ^ load<u64>(from));
}

export function sketchReads(
  bytes: usize,
  offsets: usize,
  count: i32,
  sequences: usize,
  reads: usize,
  counters: usize,
): void {
  hashFields(bytes, offsets, count, HEADER, HEADER_END, 4, reads);
  hashParts(bytes, offsets, count, QUALITY, QUALITY_END, 8, sequences, SUFFIX, true);
  for (let i = 0; i < count * 8; i += 8) mixIn(reads + i, sequences + i);
  hashParts(bytes, offsets, count, SEQUENCE, SEQUENCE_END, 0, sequences, PREFIX, false);
  for (let i = 0; i < count * 8; i += 8) {
    mixIn(reads + i, sequences + i);
    const high = load<u32>(sequences + i), low = load<u32>(sequences + i, 4);
    bump(counters, 0, high);
    bump(counters, 1, high >> 12);
    bump(counters, 2, low >> 11);
  }
}
