import { AT_SIGN, GREATER_THAN, LF, PLUS_SIGN } from "../ascii.ts";
import {
  HEADER,
  HEADER_END,
  PLUS,
  QUALITY,
  QUALITY_END,
  SEQUENCE,
  SEQUENCE_END,
  STRIDE,
  WIDTH,
} from "../slots.ts";

function line(
  out: Uint8Array,
  at: number,
  bytes: Uint8Array,
  offsets: Int32Array,
  place: number,
): number {
  const text = bytes.subarray(offsets[place], offsets[place + 1]);
  out.set(text, at);
  out[at + text.length] = LF;
  return at + text.length + 1;
}

function size(offsets: Int32Array, place: number): number {
  return offsets[place + 1]! - offsets[place]!;
}

/** Returns the room that {@linkcode formatFastq} needs. */
export function measureFastq(offsets: Int32Array, from: number, to: number): number {
  let sum = 0;
  for (let record = from * STRIDE; record < to * STRIDE; record += STRIDE) {
    sum += size(offsets, record + HEADER) + size(offsets, record + SEQUENCE) +
      size(offsets, record + PLUS) + size(offsets, record + QUALITY) + 6;
  }
  return sum;
}

/** Returns room enough for {@linkcode formatFasta}, whatever its `column`. */
export function measureFasta(offsets: Int32Array, from: number, to: number): number {
  let sum = 0;
  for (let record = from * STRIDE; record < to * STRIDE; record += STRIDE) {
    const bases = size(offsets, record + SEQUENCE), width = offsets[record + WIDTH]!;
    sum += size(offsets, record + HEADER) + bases + (width && Math.floor(bases / width)) + 4;
  }
  return sum;
}

/** Returns 1 if the records lie side by side, with bare `+` lines, as they would be written. */
export function isWholeFastq(bytes: Uint8Array, offsets: Int32Array, count: number): number {
  for (let record = 0, start = offsets[HEADER]! - 1; record < count * STRIDE; record += STRIDE) {
    const headerEnd = offsets[record + HEADER_END]!, sequenceEnd = offsets[record + SEQUENCE_END]!;
    const end = offsets[record + QUALITY_END]!;
    const isWhole = offsets[record + HEADER] === start + 1 && bytes[start] === AT_SIGN &&
      offsets[record + SEQUENCE] === headerEnd + 1 && bytes[headerEnd] === LF &&
      offsets[record + QUALITY] === sequenceEnd + 3 && size(offsets, record + PLUS) === 0 &&
      bytes[sequenceEnd] === LF && bytes[sequenceEnd + 1] === PLUS_SIGN &&
      bytes[sequenceEnd + 2] === LF && bytes[end] === LF;
    if (!isWhole) return 0;
    start = end + 1;
  }
  return 1;
}

/** Writes the records from `from` up to `to` as four-line FASTQ, and returns the size. */
export function formatFastq(
  bytes: Uint8Array,
  offsets: Int32Array,
  from: number,
  to: number,
  out: Uint8Array,
): number {
  let at = 0;
  for (let record = from * STRIDE; record < to * STRIDE; record += STRIDE) {
    out[at] = AT_SIGN;
    at = line(out, at + 1, bytes, offsets, record + HEADER);
    at = line(out, at, bytes, offsets, record + SEQUENCE);
    out[at] = PLUS_SIGN;
    at = line(out, at + 1, bytes, offsets, record + PLUS);
    at = line(out, at, bytes, offsets, record + QUALITY);
  }
  return at;
}

/**
 * Writes the records from `from` up to `to` as FASTA, each at its own width, and returns the
 * size. If `column` is not 0, the first one continues a line that holds so many bases. If
 * `leaveOpen` is 1, the last one will be continued.
 */
export function formatFasta(
  bytes: Uint8Array,
  offsets: Int32Array,
  from: number,
  to: number,
  out: Uint8Array,
  column: number,
  leaveOpen: number,
): number {
  let at = 0;
  for (let i = from; i < to; i++) {
    if (column === 0) {
      out[at] = GREATER_THAN;
      at = line(out, at + 1, bytes, offsets, i * STRIDE + HEADER);
    }
    const width = offsets[i * STRIDE + WIDTH] || Infinity;
    const end = offsets[i * STRIDE + SEQUENCE_END]!;
    for (let next = offsets[i * STRIDE + SEQUENCE]!; next < end;) {
      if (column === width) {
        out[at++] = LF;
        column = 0;
      }
      const length = Math.min(end - next, width - column);
      out.set(bytes.subarray(next, next + length), at);
      at += length;
      next += length;
      column += length;
    }
    if (column > 0 && !(leaveOpen && i === to - 1)) out[at++] = LF;
    column = 0;
  }
  return at;
}
