import { RECORD } from "./vectors";

export function keepMarked(offsets: usize, count: i32, marks: usize, wanted: i32): i32 {
  let next = offsets;
  // Marks cannot be predicted, so every record is copied, and the next may be copied over it.
  for (let i = 0, record = offsets; i < count; i++, record += RECORD) {
    const a = v128.load(record), b = v128.load(record, 16), c = v128.load(record, RECORD - 16);
    v128.store(next, a);
    v128.store(next, b, 16);
    v128.store(next, c, RECORD - 16);
    next += RECORD * <usize> (<i32> load<u8>(marks + i) === wanted);
  }
  return <i32> ((next - offsets) / RECORD);
}
