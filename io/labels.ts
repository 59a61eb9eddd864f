/**
 * A label is bytes that sort as plain bytes do, behind four that give their number. An order that
 * is spelt out as labels is worked out once for each item, not once for each comparison.
 *
 * @module
 */

import { sortedOrder } from "../internal/sorted_order.ts";

/** The size of a label's length. */
export const LABEL = 4;

/** Where a label starts. */
export interface Labelled {
  bytes: Uint8Array;
  start: number;
}

export function labelEnd(bytes: Uint8Array, at: number): number {
  return at + LABEL +
    (bytes[at]! | bytes[at + 1]! << 8 | bytes[at + 2]! << 16 | bytes[at + 3]! << 24);
}

/** Compares two labels, less their last `ignored` bytes. */
export function compareLabels(
  a: Uint8Array,
  i: number,
  b: Uint8Array,
  j: number,
  ignored = 0,
): number {
  const aEnd = labelEnd(a, i) - ignored;
  const bEnd = labelEnd(b, j) - ignored;
  for (i += LABEL, j += LABEL; i < aEnd && j < bEnd; i++, j++) {
    if (a[i] !== b[j]) return a[i]! - b[j]!;
  }
  return aEnd - i - (bEnd - j);
}

export function byLabel(a: Labelled, b: Labelled): number {
  return compareLabels(a.bytes, a.start, b.bytes, b.start);
}

/** Six bytes, and how many of them there are, fit the 53 bits of a key. */
const STEP = 6;

/** Below this many, comparing is quicker than clearing a radix sort's tables. */
const FEW = 200;

/** Sorts indexes by the labels at `starts[index] + shift`, in place. They must start ascending. */
export function sortByLabel(
  order: Uint32Array,
  bytes: Uint8Array,
  starts: Uint32Array,
  shift: number,
): void {
  const compare = (i: number, j: number): number =>
    compareLabels(bytes, starts[i]! + shift, bytes, starts[j]! + shift) || i - j;
  const allKeys = new Float64Array(order.length < FEW ? 0 : order.length);
  const groups: [Uint32Array, number][] = [[order, 0]];
  for (let next; (next = groups.pop());) {
    const [group, depth] = next;
    if (group.length < FEW) {
      group.sort(compare);
      continue;
    }
    const keys = allKeys.subarray(0, group.length);
    for (let i = 0; i < keys.length; i++) keys[i] = keyAt(bytes, starts[group[i]!]! + shift, depth);
    const places = sortedOrder(keys);
    for (let from = 0, to = 0; from < keys.length; from = to) {
      const key = keys[places[from]!]!;
      while (to < keys.length && keys[places[to]!] === key) to++;
      if (to - from > 1 && key % 8 === STEP) groups.push([group.subarray(from, to), depth + STEP]);
    }
    for (let i = 0; i < places.length; i++) places[i] = group[places[i]!]!;
    group.set(places);
  }
}

function keyAt(bytes: Uint8Array, label: number, depth: number): number {
  const at = label + LABEL + depth;
  const count = Math.min(labelEnd(bytes, label) - at, STEP);
  let key = 0;
  for (let i = 0; i < STEP; i++) key = key * 256 + (i < count ? bytes[at + i]! : 0);
  return key * 8 + count;
}
