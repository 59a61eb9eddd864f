import * as ascii from "../ascii.ts";
import * as slot from "../slots.ts";

const { CR, LF, isCommonSymbol, isLetter, isQuality } = ascii;

/** The start of the next line if LF or CRLF stands at `at`, and otherwise past any end. */
function nextLine(bytes: Uint8Array, at: number): number {
  if (bytes[at] === LF) return at + 1;
  return bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : 0x7fffffff;
}

/**
 * Indexes up to `most` whole, faultless four-line FASTQ records, and returns how many. It stops
 * at anything else without judging it: that is left to the parser.
 */
export function scanFastq(
  bytes: Uint8Array,
  from: number,
  to: number,
  offsets: Int32Array,
  most: number,
): number {
  let count = 0;
  for (let at = from; count < most && at < to && bytes[at] === ascii.AT_SIGN; count++) {
    const header = ++at;
    while (at < to && bytes[at]! > ascii.SPACE) at++;
    const idEnd = at;
    const headerEnd = ascii.isBlank(bytes[at]) ? ascii.findLineEnd(bytes, at, to) : at;

    const sequence = at = nextLine(bytes, headerEnd);
    while (at < to && (isLetter(bytes[at]!) || isCommonSymbol(bytes[at]!))) at++;
    if (at >= to) break;
    const sequenceEnd = at;

    at = nextLine(bytes, at);
    if (at >= to || bytes[at++] !== ascii.PLUS_SIGN) break;
    let titleEnd = header;
    while (titleEnd < headerEnd && bytes[at] === bytes[titleEnd]) titleEnd++, at++;
    if (titleEnd !== header && titleEnd !== headerEnd) break;

    const quality = at = nextLine(bytes, at);
    while (at < to && isQuality(bytes[at]!)) at++;
    if (at >= to || at - quality !== sequenceEnd - sequence) break;
    const qualityEnd = at;
    at = nextLine(bytes, at);
    if (at > to) break;

    const record = count * slot.STRIDE;
    offsets[record + slot.HEADER] = header;
    offsets[record + slot.HEADER_END] = headerEnd;
    offsets[record + slot.SEQUENCE] = sequence;
    offsets[record + slot.SEQUENCE_END] = sequenceEnd;
    offsets[record + slot.QUALITY] = quality;
    offsets[record + slot.QUALITY_END] = qualityEnd;
    offsets[record + slot.PLUS] = header;
    offsets[record + slot.PLUS_END] = titleEnd;
    offsets[record + slot.ID_END] = idEnd;
    offsets[record + slot.LINE] = count * 4;
  }
  return count;
}

/**
 * Copies letters and common symbols from `bytes` at `cursor[0]` to `out` at `cursor[1]`, stepping
 * over LF and CRLF unless `oneLine` is 1. Leaves the cursor at the first other byte, and returns
 * the number of line ends passed.
 */
export function joinLines(
  bytes: Uint8Array,
  to: number,
  out: Uint8Array,
  cursor: Int32Array,
  oneLine: number,
): number {
  let at = cursor[0]!;
  let next = cursor[1]!;
  let lines = 0;
  while (at < to) {
    const byte = bytes[at]!;
    if (isLetter(byte) || isCommonSymbol(byte)) {
      out[next++] = byte;
      at++;
    } else if (!oneLine && nextLine(bytes, at) <= to) {
      at = nextLine(bytes, at);
      lines++;
    } else break;
  }
  cursor[0] = at;
  cursor[1] = next;
  return lines;
}
