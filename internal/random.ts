/** Scrambles 32 bits so that each affects all the others (the finaliser of MurmurHash3). */
export function mix32(value: number): number {
  value = Math.imul(value ^ value >>> 16, 0x85ebca6b);
  value = Math.imul(value ^ value >>> 13, 0xc2b2ae35);
  return value ^ value >>> 16;
}

/** Returns a generator of numbers from 0 up to 1. */
export function seededRandom(seed: number): () => number {
  const state = seededState(seed);
  return () => draw(state);
}

/** What a seed gives must never change, since people publish seeds. */
export function seededState(seed: number): Int32Array {
  return Int32Array.of(1, 2, 3, 4).map((i) =>
    mix32(mix32((seed | 0) + Math.imul(i, 0x9e3779b9) | 0) + Math.floor(seed / 2 ** 32) | 0)
  );
}

/** Returns the next number from 0 up to 1, which has 53 random bits. */
export function draw(state: Int32Array): number {
  return ((next(state) >>> 5) * 2 ** 26 + (next(state) >>> 6)) / 2 ** 53;
}

/** One step of xoshiro128**, by Blackman and Vigna. */
function next(state: Int32Array): number {
  const a = state[0]!, b = state[1]!, c = state[2]! ^ a, d = state[3]! ^ b;
  state[0] = a ^ d;
  state[1] = b ^ c;
  state[2] = c ^ b << 9;
  state[3] = rotate(d, 11);
  return Math.imul(rotate(Math.imul(b, 5), 7), 9);
}

function rotate(value: number, by: number): number {
  return value << by | value >>> 32 - by;
}
