const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint =>
  wrap(value << bits) | wrap(value) >> 64n - bits;

/** Every step is cut to 64 bits where it stands, which lets V8 use machine words. */
function round(lane: bigint, input: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + input * P2);
  return BigInt.asUintN(64, (BigInt.asUintN(64, sum << 31n) | sum >> 33n) * P1);
}

/** XXH64 with the seed 0, as in the xxHash specification. zstd keeps its lower 32 bits. */
export class Xxh64 {
  #lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  #rest = new Uint8Array();
  #size = 0;

  update(bytes: Uint8Array): void {
    const all = new Uint8Array(this.#rest.length + bytes.length);
    all.set(this.#rest);
    all.set(bytes, this.#rest.length);
    const end = all.length - all.length % STRIPE;
    const words = new BigUint64Array(all.buffer, 0, end / 8);
    const lanes = this.#lanes;
    for (let i = 0; i < words.length; i++) lanes[i & 3] = round(lanes[i & 3]!, words[i]!);
    this.#rest = all.slice(end);
    this.#size += bytes.length;
  }

  digest(): bigint {
    let hash = P5;
    if (this.#size >= STRIPE) {
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, i) => sum + rotate(this.#lanes[i]!, bits), 0n);
      for (const lane of this.#lanes) hash = (hash ^ round(0n, lane)) * P1 + P4;
    }
    hash += BigInt(this.#size);
    const rest = new DataView(this.#rest.buffer);
    let at = 0;
    for (; at + 8 <= rest.byteLength; at += 8) {
      hash = rotate(hash ^ round(0n, rest.getBigUint64(at, true)), 27n) * P1 + P4;
    }
    for (; at + 4 <= rest.byteLength; at += 4) {
      hash = rotate(hash ^ BigInt(rest.getUint32(at, true)) * P1, 23n) * P2 + P3;
    }
    for (const byte of this.#rest.subarray(at)) hash = rotate(hash ^ BigInt(byte) * P5, 11n) * P1;
    hash = wrap(hash);
    hash = wrap((hash ^ hash >> 33n) * P2);
    hash = wrap((hash ^ hash >> 29n) * P3);
    return hash ^ hash >> 32n;
  }
}
