// CRC-32 (RFC 1952, section 8) is the remainder of a division by a polynomial, so adding a multiple
// of that polynomial changes nothing. x^300 + x^155 + x^117 + x^89 + 1 is one, and so is the same
// in x^8. That cancels any byte, at the price of XORing it into those 145, 183, 211 and 300 places
// on. Whole vectors are cancelled at a time, and a table takes the last 300 bytes or so.

const REACH: usize = 300;
const BEHIND: usize = 304;
const PIECE: usize = 8 * 1024;

/** The bytes that were cancelled: the last of the piece before, then this piece's. */
const CANCELLED = memory.data(<i32> (BEHIND + PIECE), 16);
const HERE: usize = CANCELLED + BEHIND;
const TAIL = memory.data(<i32> REACH + 32, 16);

const TABLE = memory.data(256 * 4, 4);
for (let byte: u32 = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >> 1) : crc >> 1;
  store<u32>(TABLE + 4 * byte, crc);
}

function byTable(bytes: usize, size: usize, crc: u32): u32 {
  for (const end = bytes + size; bytes < end; bytes++) {
    crc = load<u32>(4 * ((crc ^ load<u8>(bytes)) & 255), TABLE) ^ (crc >> 8);
  }
  return crc;
}

/** Writes bytes at `out` together with all that cancelling has moved onto them. */
function gather(bytes: usize, size: usize, out: usize): void {
  for (let i: usize = 0; i < size; i += 16) {
    const near = v128.xor(v128.load(i, HERE - 145), v128.load(i, HERE - 183));
    const far = v128.xor(v128.load(i, HERE - 211), v128.load(i, HERE - REACH));
    v128.store(out + i, v128.xor(v128.xor(v128.load(bytes + i), far), near));
  }
}

export function crc32(bytes: usize, size: usize, crc: u32): u32 {
  if (size < REACH + 16) return ~byTable(bytes, size, ~crc);
  // The running value is XORed into the first four bytes.
  memory.fill(CANCELLED, 0, BEHIND);
  store<u32>(HERE - REACH, ~crc);
  while (size >= REACH + 16) {
    const count = min((size - REACH) & ~15, PIECE);
    gather(bytes, count, HERE);
    memory.copy(CANCELLED, CANCELLED + count, BEHIND);
    bytes += count;
    size -= count;
  }
  memory.fill(HERE, 0, REACH + 32);
  gather(bytes, size, TAIL);
  return ~byTable(TAIL, size, 0);
}
