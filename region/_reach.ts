/**
 * How many bases a line of SAM or VCF covers. Each function gives two lengths: the one that
 * htslib 1.16 indexes by, where that is less, and the true one.
 */

import { isDigit } from "../internal/ascii.ts";
import { decodeText } from "../internal/text.ts";

type Lengths = [least: number, length: number];

export function samLengths(cigar: Uint8Array): Lengths {
  let [least, length, count] = [0, 0, 0];
  for (const byte of cigar) {
    if (isDigit(byte)) {
      count = 10 * count + byte - 0x30;
      continue;
    }
    const operation = String.fromCharCode(byte);
    if ("MDN".includes(operation)) least += count;
    if ("MDN=X".includes(operation)) length += count;
    count = 0;
  }
  return [least || 1, length || 1];
}

/** The symbolic alleles whose `SVLEN` counts bases of the reference. */
const ON_REFERENCE = /^<(?:DEL|DUP|INV|CNV)[:>]/;

/** The longest of `REF`, `END`, `SVLEN` and a reference block's `LEN` (VCF 4.5, section 3). */
export function vcfLengths(
  start: number,
  column: (column: number) => Uint8Array,
  line: () => string,
): Lengths {
  const reference = column(4).length || 1;
  const info = column(8);
  const isSymbolic = column(5).includes(0x3c);
  if (!isSymbolic && !hasEnd(info)) return [reference, reference];
  const text = decodeText(info);
  const stated = Number(/(?:^|;)END=(\d+)/.exec(text)?.[1]) - start;
  const least = stated > 0 ? stated : reference;
  let length = Math.max(least, reference);
  const sizes = /(?:^|;)SVLEN=([^;]*)/.exec(text)?.[1]?.split(",") ?? [];
  decodeText(column(5)).split(",").forEach((allele, i) => {
    // POS is the base before a structural variant.
    if (ON_REFERENCE.test(allele)) length = Math.max(length, Math.abs(Number(sizes[i]) || 0) + 1);
    if (allele === "<*>" || allele === "<NON_REF>") length = Math.max(length, blockLength(line()));
  });
  return [least, length];
}

/** Looks for `END=` without making a string, since most lines have none. */
function hasEnd(info: Uint8Array): boolean {
  for (let at = 3; at < info.length; at++) {
    if (info[at] === 0x3d && info[at - 1] === 0x44 && info[at - 2] === 0x4e) return true;
  }
  return false;
}

function blockLength(line: string): number {
  if (!line.includes("LEN")) return 0;
  const [format = "", ...samples] = line.split("\t").slice(8);
  const at = format.split(":").indexOf("LEN");
  return samples.reduce((most, sample) => Math.max(most, Number(sample.split(":")[at]) || 0), 0);
}
