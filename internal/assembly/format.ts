import {
  HEADER,
  HEADER_END,
  PLUS,
  QUALITY,
  QUALITY_END,
  SEQUENCE,
  SEQUENCE_END,
  WIDTH,
} from "../slots";
import { copy, LF, RECORD, slot } from "./vectors";

function line(to: usize, bytes: usize, record: usize, field: i32): usize {
  const start = slot(record, field);
  to = copy(to, bytes + start, slot(record, field + 1) - start);
  store<u8>(to, LF);
  return to + 1;
}

function size(record: usize, field: i32): usize {
  return slot(record, field + 1) - slot(record, field);
}

export function measureFastq(offsets: usize, from: i32, to: i32): f64 {
  let sum: u64 = 0;
  for (let record = offsets + from * RECORD; record < offsets + to * RECORD; record += RECORD) {
    sum += size(record, HEADER) + size(record, SEQUENCE) + size(record, PLUS) +
      size(record, QUALITY) + 6;
  }
  return <f64> sum;
}

export function measureFasta(offsets: usize, from: i32, to: i32): f64 {
  let sum: u64 = 0;
  for (let record = offsets + from * RECORD; record < offsets + to * RECORD; record += RECORD) {
    const bases = size(record, SEQUENCE), width = slot(record, WIDTH);
    sum += size(record, HEADER) + bases + (width ? bases / width : 0) + 4;
  }
  return <f64> sum;
}

export function isWholeFastq(bytes: usize, offsets: usize, count: i32): i32 {
  let start = max(slot(offsets, HEADER), 1) - 1;
  for (let record = offsets; record < offsets + count * RECORD; record += RECORD) {
    const headerEnd = slot(record, HEADER_END), sequenceEnd = slot(record, SEQUENCE_END);
    const end = slot(record, QUALITY_END);
    const isWhole = slot(record, HEADER) === start + 1 && load<u8>(bytes + start) === 0x40 &&
      slot(record, SEQUENCE) === headerEnd + 1 && load<u8>(bytes + headerEnd) === LF &&
      slot(record, QUALITY) === sequenceEnd + 3 && size(record, PLUS) === 0 &&
      (load<u32>(bytes + sequenceEnd) & 0xffffff) === 0x0a2b0a && load<u8>(bytes + end) === LF;
    if (!isWhole) return 0;
    start = end + 1;
  }
  return 1;
}

export function formatFastq(bytes: usize, offsets: usize, from: i32, to: i32, out: usize): i32 {
  let at = out;
  for (let record = offsets + from * RECORD; record < offsets + to * RECORD; record += RECORD) {
    store<u8>(at, 0x40);
    at = line(at + 1, bytes, record, HEADER);
    at = line(at, bytes, record, SEQUENCE);
    store<u8>(at, 0x2b);
    at = line(at + 1, bytes, record, PLUS);
    at = line(at, bytes, record, QUALITY);
  }
  return <i32> (at - out);
}

export function formatFasta(
  bytes: usize,
  offsets: usize,
  from: i32,
  to: i32,
  out: usize,
  column: i32,
  leaveOpen: i32,
): i32 {
  let at = out;
  for (let i = from; i < to; i++) {
    const record = offsets + i * RECORD;
    if (!column) {
      store<u8>(at, 0x3e);
      at = line(at + 1, bytes, record, HEADER);
    }
    const width = slot(record, WIDTH) ? <i32> slot(record, WIDTH) : i32.MAX_VALUE;
    const end = bytes + slot(record, SEQUENCE_END);
    for (let next = bytes + slot(record, SEQUENCE); next < end;) {
      if (column === width) {
        store<u8>(at++, LF);
        column = 0;
      }
      const length = min(<i32> (end - next), width - column);
      at = copy(at, next, length);
      next += length;
      column += length;
    }
    if (column && !(leaveOpen && i === to - 1)) store<u8>(at++, LF);
    column = 0;
  }
  return <i32> (at - out);
}
