/** The rules of {@linkcode trim}, for one read. Each narrows a span of its bases or qualities. */

/** What is left of a read's field, as 0-based, half-open places in a batch's bytes. */
export interface Span {
  from: number;
  to: number;
}

/** A letter's code with this bit set is its lower case. */
const LOWER = 0x20;
const [A, G, N, T, U] = [0x61, 0x67, 0x6e, 0x74, 0x75];

/** Keeps what `slice(start, end)` would. */
export function keepRange(span: Span, start: number, end: number): void {
  const { from, to } = span;
  span.from = start < 0 ? Math.max(to + start, from) : Math.min(from + start, to);
  span.to = Math.max(end < 0 ? to + end : Math.min(from + end, to), span.from);
}

/**
 * The rule of BWA: going in from an end, add up how far each score falls short of the cutoff, stop
 * once the sum is negative, and cut where it was greatest. So a lone good base saves no bad tail.
 * As in cutadapt each end is judged on the whole read, and nothing is left if the cuts cross.
 */
export function cutPoorEnds(
  bytes: Uint8Array,
  span: Span,
  scores: Uint8Array,
  startCutoff: number,
  endCutoff: number,
): void {
  const { from, to } = span;
  for (let at = from, sum = 0, most = 0; startCutoff > 0 && at < to && sum >= 0; at++) {
    sum += startCutoff - scores[bytes[at]!]!;
    if (sum <= most) continue;
    most = sum;
    span.from = at + 1;
  }
  for (let at = to - 1, sum = 0, most = 0; endCutoff > 0 && at >= from && sum >= 0; at--) {
    sum += endCutoff - scores[bytes[at]!]!;
    if (sum <= most) continue;
    most = sum;
    span.to = Math.max(at, span.from);
  }
}

/** Cuts at the first score below the cutoff in the first window whose mean is below it. */
export function cutAtPoorWindow(
  bytes: Uint8Array,
  span: Span,
  scores: Uint8Array,
  size: number,
  cutoff: number,
): void {
  const { to } = span;
  let first = span.from;
  let next = Math.min(first + size, to);
  let surplus = (first - next) * cutoff;
  for (let at = first; at < next; at++) surplus += scores[bytes[at]!]!;
  while (surplus >= 0 && next < to) surplus += scores[bytes[next++]!]! - scores[bytes[first++]!]!;
  if (surplus >= 0) return;
  while (scores[bytes[first]!]! >= cutoff) first++;
  span.to = first;
}

/**
 * The rule of fastp: going in from the end, allow one other base in eight and five in all, and cut
 * at the last G that was reached. The share counts only from the `least`th base on.
 */
export function cutPolyG(bytes: Uint8Array, span: Span, least: number): void {
  const { from, to } = span;
  let cut = to, passed = 0;
  for (let others = 0; passed < to - from; passed++) {
    if ((bytes[to - 1 - passed]! | LOWER) === G) cut = to - 1 - passed;
    else others++;
    if (others > 5 || (others > (passed + 1) >> 3 && passed + 1 >= least)) break;
  }
  if (passed >= least) span.to = cut;
}

/**
 * The rule of cutadapt: an A scores 1 and any other base -2, and the tail with the best score goes,
 * of those with at most one other base in five. On the other strand a tail is a head of Ts.
 */
export function cutPolyA(bytes: Uint8Array, span: Span, least: number, turned: boolean): void {
  const length = span.to - span.from;
  const step = turned ? 1 : -1;
  let tail = 0;
  // Past a fifth of the read's length in other bases, no longer tail can count.
  for (let size = 1, others = 0, best = 0; size <= length && others * 5 <= length; size++) {
    const base = bytes[(turned ? span.from - 1 : span.to) + step * size]! | LOWER;
    others += +(turned ? base !== T && base !== U : base !== A);
    if (size - 3 * others <= best || others * 5 > size) continue;
    best = size - 3 * others;
    tail = size;
  }
  if (tail < least) return;
  if (turned) span.from += tail;
  else span.to -= tail;
}

export function cutNs(bytes: Uint8Array, span: Span): void {
  while (span.from < span.to && (bytes[span.from]! | LOWER) === N) span.from++;
  while (span.from < span.to && (bytes[span.to - 1]! | LOWER) === N) span.to--;
}
