/** The last column of GFF3 and of GTF, and the percent-encoding of GFF3. */

import { quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { malformed } from "./_line_format.ts";

type Pairs = [key: string, values: string[]][];

/** How the last column starts in each dialect. */
const GFF_START = /^[^\s;="]+=/;
export const GTF_START = /^[^\s;="]+ +[^\s=]/;

export function gffPairs(text: string): Pairs {
  if (/^[^\s;="]+ +"/.test(text)) {
    throw malformed("GFF3", "wrong-format", "the attributes are GTF's");
  }
  if (text[0] === '"') {
    throw malformed("GFF3", "invalid-attributes", "the attributes are in quotes");
  }
  return text.split(";").map((part) => part.trim()).filter(Boolean).map((part) => {
    const at = part.indexOf("=");
    if (at === 0) {
      throw malformed("GFF3", "invalid-attributes", `the attribute ${quote(part)} has no name`);
    }
    if (at < 0) return [percentDecode(part), []];
    return [
      percentDecode(part.slice(0, at).trim()),
      part.slice(at + 1).split(",").map(percentDecode),
    ];
  });
}

export function gtfPairs(text: string): Pairs {
  if (GFF_START.test(text)) throw malformed("GTF", "wrong-format", "the attributes are GFF3's");
  const pair = /([^\s;"]+)(?: +(?:"([^"]*)"|([^\s;"]+)))? *(?:;[\s;]*|$|(?=#))/y;
  const pairs: Pairs = [];
  for (let at = 0; at < text.length && text[at] !== "#"; at = pair.lastIndex) {
    const [, key, quoted, bare] = pair.exec(text) ?? [];
    if (key === undefined) {
      throw malformed(
        "GTF",
        "invalid-attributes",
        `got ${quote(text.slice(at))}, expected key "value";`,
      );
    }
    const value = quoted ?? bare;
    pairs.push([key, value === undefined ? [] : [value]]);
  }
  return pairs;
}

/** A `%` that starts no escape stands for itself, as it does in many files. */
export function percentDecode(text: string): string {
  if (!text.includes("%")) return text;
  return text.replace(
    /(?:%[\da-f]{2})+/gi,
    (run) => decodeText(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))),
  );
}

/** Spaces at an end would be trimmed away. */
export const IN_CONTIG = /[^\w.:^*$@!+?|\-\x80-\uffff]/g;
export const IN_COLUMN = /[%\p{Cc}]|^ | $/gu;
export const IN_ATTRIBUTE = /[%;=&,\p{Cc}]|^ | $/gu;

export function percentEncode(text: string, reserved: RegExp): string {
  return text.replace(
    reserved,
    (symbol) =>
      symbol < "\x80"
        ? `%${symbol.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`
        : encodeURIComponent(symbol),
  );
}
