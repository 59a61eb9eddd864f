/** The two orders of read names (SAM specification, section 1.3.1). */

import { isDigit } from "../internal/ascii.ts";
import { encodeText } from "../internal/text.ts";
import { compareLabels, LABEL } from "../io/labels.ts";
import { setInt32 } from "./bam_layout.ts";

const ZERO = 0x30;

/**
 * Spells a name that ends in a zero byte so that it sorts as plain bytes, and returns its end.
 * In natural order a run of digits is a number, so it is spelt as a digit, its length less leading
 * zeros, its digits, and last a byte that puts more zeros first.
 */
export function putName(
  bytes: Uint8Array,
  to: number,
  name: Uint8Array,
  at: number,
  isNatural: boolean,
): number {
  for (let byte = 1; byte !== 0;) {
    byte = name[at]!;
    if (!isNatural || !isDigit(byte)) {
      bytes[to++] = byte;
      at++;
      continue;
    }
    const [first, head] = [at, to];
    while (name[at] === ZERO) at++;
    const zeros = at - first;
    for (to += 2; isDigit(name[at]!);) bytes[to++] = name[at++]!;
    bytes[head] = ZERO;
    bytes[head + 1] = to - head - 2;
    bytes[to++] = 255 - zeros;
  }
  return to;
}

const first = /* @__PURE__ */ new Uint8Array(1024);
const second = /* @__PURE__ */ new Uint8Array(1024);

/** Compares names in natural order, as far as the 254 bytes that they may have. */
export function compareNatural(a: string, b: string): number {
  return compareLabels(labelled(first, a), 0, labelled(second, b), 0);
}

function labelled(label: Uint8Array, id: string): Uint8Array {
  setInt32(label, 0, putName(label, LABEL, encodeText(`${id.slice(0, 254)}\0`), 0, true) - LABEL);
  return label;
}
