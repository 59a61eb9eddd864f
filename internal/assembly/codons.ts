/** By a letter's low nibble: the base that has it, or a space; then that base's two bits. */
const LETTERS = memory.data<u8>([32, 65, 32, 67, 84, 85, 32, 71, 32, 32, 32, 32, 32, 32, 32, 32]);
const BITS = memory.data<u8>([0, 0, 0, 1, 3, 3, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0]);
const SPLATS = memory.data<u8>([15, 0xdf, 16]);

/** The lanes that gather every third of 48 bytes, from each of the three vectors they lie in. */
const FROM_A = memory.data<u8>([0, 3, 6, 9, 12, 15, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99]);
const FROM_B = memory.data<u8>([99, 99, 99, 99, 99, 99, 2, 5, 8, 11, 14, 99, 99, 99, 99, 99]);
const FROM_C = memory.data<u8>([99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 1, 4, 7, 10, 13]);

/** For each lane of `v`, the six bits of the codon that starts there and may end in `next`. */
function codonsOf(v: v128, next: v128): v128 {
  const second = i8x16.shuffle(v, next, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
  const third = i8x16.shuffle(v, next, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17);
  // Two bits moved by four stay in their byte, so the cheaper 16-bit shift will do.
  return v128.or(v128.or(i16x8.shl(v, 4), i16x8.shl(second, 2)), third);
}

function everyThird(a: v128, b: v128, c: v128): v128 {
  const fromA = i8x16.swizzle(a, v128.load(FROM_A));
  const fromB = i8x16.swizzle(b, v128.load(FROM_B));
  return v128.or(v128.or(fromA, fromB), i8x16.swizzle(c, v128.load(FROM_C)));
}

export function translatePlain(bytes: usize, from: i32, end: i32, to: i32, residues: usize): i32 {
  const letters = v128.load(LETTERS), bits = v128.load(BITS);
  const nibble = v128.load8_splat(SPLATS), upper = v128.load8_splat(SPLATS, 1);
  const sixteen = v128.load8_splat(SPLATS, 2);
  for (; from + 48 <= end; from += 48, to += 16) {
    const at = bytes + from;
    const a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32);
    const p = v128.and(a, nibble), q = v128.and(b, nibble), r = v128.and(c, nibble);
    const isPlain = v128.and(
      v128.and(
        i8x16.eq(i8x16.swizzle(letters, p), v128.and(a, upper)),
        i8x16.eq(i8x16.swizzle(letters, q), v128.and(b, upper)),
      ),
      i8x16.eq(i8x16.swizzle(letters, r), v128.and(c, upper)),
    );
    if (!i8x16.all_true(isPlain)) break;
    const x = i8x16.swizzle(bits, p), y = i8x16.swizzle(bits, q), z = i8x16.swizzle(bits, r);
    const codons = everyThird(codonsOf(x, y), codonsOf(y, z), codonsOf(z, z));
    const second = i8x16.sub(codons, sixteen), third = i8x16.sub(second, sixteen);
    const low = v128.or(
      i8x16.swizzle(v128.load(residues), codons),
      i8x16.swizzle(v128.load(residues, 16), second),
    );
    const high = v128.or(
      i8x16.swizzle(v128.load(residues, 32), third),
      i8x16.swizzle(v128.load(residues, 48), i8x16.sub(third, sixteen)),
    );
    v128.store(bytes + to, v128.or(low, high));
  }
  return from;
}
