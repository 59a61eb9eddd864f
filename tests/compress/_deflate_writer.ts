// Writes DEFLATE from RFC 1951 with random codes, to reach what no real compressor writes.

const LENGTH_BITS = [..."00000000111122223333444455550"].map(Number);
const DISTANCE_BITS = Array.from({ length: 30 }, (_, i) => Math.max(0, (i >> 1) - 1));
const basesOf = (bits, first) => bits.map((count) => (first += 1 << count) - (1 << count));
const LENGTHS = basesOf(LENGTH_BITS, 3).with(28, 258);
const DISTANCES = basesOf(DISTANCE_BITS, 1);
const ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export class BitWriter {
  bits = [];

  number(value, count) {
    for (let i = 0; i < count; i++) this.bits.push(value >> i & 1);
    return this;
  }

  /** Section 3.2.2. Returns a function that writes a symbol. */
  code(lengths) {
    const words = [];
    for (let length = 1, word = 0; length <= 15; length++, word *= 2) {
      lengths.forEach((own, symbol) => own === length && (words[symbol] = word++));
    }
    return (symbol) => {
      for (let i = lengths[symbol] - 1; i >= 0; i--) this.bits.push(words[symbol] >> i & 1);
    };
  }

  /** Writes the header of a block with its own codes, and returns the two. */
  dynamic(isLast, literals, distances) {
    this.number(isLast, 1).number(2, 2);
    this.number(literals.length - 257, 5).number(distances.length - 1, 5).number(15, 4);
    const lengths = ORDER.map((_, symbol) => symbol < 16 ? 4 : 0);
    for (const symbol of ORDER) this.number(lengths[symbol], 3);
    [...literals, ...distances].forEach(this.code(lengths));
    return [this.code(literals), this.code(distances)];
  }

  /** Writes the header of a block with the codes of section 3.2.6, and returns the two. */
  fixed(isLast) {
    this.number(isLast, 1).number(1, 2);
    const length = (_, i) => i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8;
    return [this.code(Array.from({ length: 288 }, length)), this.code(Array(32).fill(5))];
  }

  stored(isLast, bytes) {
    this.number(isLast, 1).number(0, 2).number(0, -this.bits.length & 7);
    this.number(bytes.length, 16).number(~bytes.length, 16);
    for (const byte of bytes) this.number(byte, 8);
  }

  bytes() {
    const bytes = new Uint8Array(Math.ceil(this.bits.length / 8));
    this.bits.forEach((bit, i) => bytes[i >> 3] |= bit << (i & 7));
    return bytes;
  }
}

/** Gives some symbols the word lengths of a whole code, often a very uneven one. */
function randomCode(below, size, needed) {
  const symbols = new Set([needed, (needed + 1) % size]);
  for (let count = below(2) ? below(12) : below(2 * size); count > 0; count--) {
    symbols.add(below(3) || size < 257 ? below(size) : 257 + below(size - 257));
  }
  const depths = [1, 1];
  for (const skew = below(4); depths.length < symbols.size;) {
    const at = below(4) < skew ? depths.length - 1 : below(depths.length);
    if (depths[at] < 15) depths.push(++depths[at]);
  }
  const lengths = Array(size).fill(0);
  for (const symbol of symbols) lengths[symbol] = depths.splice(below(depths.length), 1)[0];
  return lengths;
}

/** Returns a valid stream of every kind of block. */
export function randomDeflate(seed, tokens) {
  const below = (limit) => ((seed = Math.imul(seed, 1664525) + 1013904223) >>> 8) % limit;
  const used = (lengths) => lengths.flatMap((length, symbol) => length ? [symbol] : []);
  const writer = new BitWriter();
  for (let blocks = 1 + below(5), size = 0; blocks > 0; blocks--) {
    const [isLast, kind] = [Number(blocks === 1), below(6)];
    if (kind === 0) {
      const bytes = Array.from({ length: below(tokens) }, () => below(256));
      writer.stored(isLast, bytes);
      size += bytes.length;
      continue;
    }
    const literals = kind === 1 ? Array(286).fill(1) : randomCode(below, 286, 256);
    const distances = kind === 1 ? Array(30).fill(1) : randomCode(below, 30, 0);
    const [first, second] = kind === 1
      ? writer.fixed(isLast)
      : writer.dynamic(isLast, literals, distances);
    const [firsts, seconds] = [used(literals), used(distances)];
    for (let count = below(tokens); count > 0; count--) {
      const [symbol, far] = [firsts[below(firsts.length)], seconds[below(seconds.length)]];
      const most = (1 << DISTANCE_BITS[far]) - 1;
      const further = below(4) ? below(most + 1) : most;
      if (symbol === 256 || (symbol > 256 && DISTANCES[far] + further > size)) continue;
      first(symbol);
      if (symbol < 256) size++;
      else {
        const longer = below(1 << LENGTH_BITS[symbol - 257]);
        writer.number(longer, LENGTH_BITS[symbol - 257]);
        second(far);
        writer.number(further, DISTANCE_BITS[far]);
        size += LENGTHS[symbol - 257] + longer;
      }
    }
    first(256);
  }
  return writer.bytes();
}
