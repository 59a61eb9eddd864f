import { HEADER, PLUS, QUALITY, SEQUENCE, SEQUENCE_END, WIDTH } from "../slots";
import { copy, LF, RECORD, slot } from "./vectors";

function line(to: usize, bytes: usize, record: usize, field: i32): usize {
  const start = slot(record, field);
  to = copy(to, bytes + start, slot(record, field + 1) - start);
  store<u8>(to, LF);
  return to + 1;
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
