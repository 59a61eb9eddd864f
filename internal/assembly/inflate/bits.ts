// Bits are packed from the low end of each byte (RFC 1951, section 3.1.1). Reading may run past
// the end of the input: the caller checks afterwards, and goes back.

/** The next bit to read, counted from the start of memory. */
export let position: u32 = 0;

export function seek(to: u32): void {
  position = to;
}

/** Returns at least 57 bits. */
export function bitsAt(at: u32): u64 {
  return load<u64>(at >> 3) >> (at & 7);
}

export function lowBits(count: u32): u32 {
  return (<u32> 1 << count) - 1;
}

export function take(count: u32): u32 {
  const value = <u32> bitsAt(position) & lowBits(count);
  position += count;
  return value;
}
