const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/**
 * Returns the indexes that put whole numbers from 0 to 2^53 in order, keeping equal ones as they
 * are. It is a radix sort, several times as fast as `sort` with a comparison.
 */
export function sortedOrder(keys: Float64Array): Uint32Array {
  let order = new Uint32Array(keys.length);
  let inOrder = true;
  for (let i = 0; i < keys.length; i++) {
    order[i] = i;
    if (i > 0 && keys[i]! < keys[i - 1]!) inOrder = false;
  }
  if (inOrder) return order;
  let spare = new Uint32Array(keys.length);
  // Each half of a key travels with its index, so that every pass reads memory in order.
  let [words, spareWords] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (const scale of [1, 2 ** -32]) {
    for (let i = 0; i < keys.length; i++) words[i] = keys[order[i]!]! * scale;
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (!deal(words, order, shift, spareWords, spare)) continue;
      [order, spare, words, spareWords] = [spare, order, spareWords, words];
    }
  }
  return order;
}

/** Sorts by one digit, unless all words have the same. */
function deal(
  words: Uint32Array,
  order: Uint32Array,
  shift: number,
  wordsOut: Uint32Array,
  orderOut: Uint32Array,
): boolean {
  const starts = new Uint32Array(DIGITS);
  for (let i = 0; i < words.length; i++) starts[words[i]! >>> shift & DIGITS - 1]!++;
  if (starts.includes(words.length)) return false;
  for (let digit = 0, sum = 0; digit < DIGITS; digit++) {
    sum += starts[digit]!;
    starts[digit] = sum - starts[digit]!;
  }
  for (let i = 0; i < words.length; i++) {
    const to = starts[words[i]! >>> shift & DIGITS - 1]!++;
    wordsOut[to] = words[i]!;
    orderOut[to] = order[i]!;
  }
  return true;
}
