/** The start of a BAM file: the header's text, then its contigs again (SAM specification, 4.2). */

import { ParseError, quote } from "../internal/errors.ts";
import { concat, decodeText, encodeText } from "../internal/text.ts";
import type { TextWindow } from "../io/text_window.ts";
import type { Contig } from "../region/contig.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { int32, MAX_INT32, setInt32 } from "./bam_layout.ts";
import { SamHeader } from "./header.ts";
import { HEADER_LINE } from "./header_lines.ts";

export const BAM_MAGIC = "BAM\x01";

/** Takes the header from the start of a window, or returns nothing if more has to be read. */
export function takeBamHeader(
  window: TextWindow,
  maxHeaderBytes: number,
  onWarning?: (warning: ParseError) => void,
): SamHeader | undefined {
  const { bytes, start } = window;
  const fault = (code: string, reason: string): ParseError =>
    new ParseError(code, `Cannot read the BAM header: ${reason}`, {
      source: window.source,
      byteOffset: 0,
    });
  let at = start + 4;
  const has = (size: number): boolean => {
    if (at + size - start > maxHeaderBytes) {
      const limit = "and the `maxHeaderBytes` option is the limit";
      throw fault("limit", `it claims over ${maxHeaderBytes} bytes, ${limit}`);
    }
    if (at + size <= window.end || !window.ended) return at + size <= window.end;
    throw fault("truncated", "the file ends inside it");
  };
  const number = (): number => int32(bytes, (at += 4) - 4) >>> 0;
  const text = (size: number): string => decodeText(bytes.subarray(at, at += size));

  if (!has(4)) return;
  const textSize = number();
  if (!has(textSize + 4)) return;
  const [written] = text(textSize).split("\0", 1);
  const contigs: Contig[] = [];
  for (let left = number(); left > 0; left--) {
    if (!has(9 * left)) return;
    const nameSize = number();
    if (!has(nameSize + 4)) return;
    const name = text(nameSize);
    if (!/^[^\0\t\r\n]+\0$/.test(name)) throw fault("corrupt", `a contig is named ${quote(name)}`);
    contigs.push({ name: name.slice(0, -1), length: number() });
  }
  window.start = at;
  const warn = (reason: string): void =>
    onWarning?.(new ParseError("invalid-header", reason, { source: window.source }));
  try {
    return reconciled(written!, contigs, warn);
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof TypeError)) throw error;
    throw fault("invalid-header", error.message);
  }
}

/** Records count contigs by the binary list, so where the text differs, the text gives way. */
function reconciled(
  text: string,
  contigs: Contig[],
  warn: (reason: string) => void,
): SamHeader {
  const lines = text.split(/\r\n?|\n/).map((line) => {
    if (HEADER_LINE.test(line) || line.trim() === "") return line;
    warn(`The header line ${quote(line)} is of no kind, and is kept as a comment`);
    return `@CO\t${line}`;
  });
  const header = new SamHeader(lines.join("\n"));
  const { dictionary } = header;
  const isAt = (index: number, { name, length }: Contig): boolean =>
    dictionary.get(index)?.name === name && dictionary.get(index)?.length === length;
  if (dictionary.size === contigs.length && contigs.every((contig, i) => isAt(i, contig))) {
    return header;
  }
  if (dictionary.size === 0) return new SamHeader(header.text + new SequenceDictionary(contigs));
  warn("The @SQ lines differ from BAM's own list of contigs, which is used");
  return header.with({
    dictionary: contigs.map((contig) =>
      isAt(dictionary.indexOf(contig.name), contig) ? dictionary.get(contig.name)! : contig
    ),
  });
}

export function encodeBamHeader(header: SamHeader): Uint8Array {
  const number = (value: number): Uint8Array => {
    const bytes = new Uint8Array(4);
    setInt32(bytes, 0, value);
    return bytes;
  };
  const text = encodeText(header.text);
  const parts = [encodeText(BAM_MAGIC), number(text.length), text, number(header.dictionary.size)];
  for (const { name, length } of header.dictionary) {
    if (length > MAX_INT32) {
      throw new RangeError(
        `Cannot write the contig ${quote(name)} as BAM: it has ${length} bases, ` +
          `expected at most ${MAX_INT32}`,
      );
    }
    const bytes = encodeText(`${name}\0`);
    parts.push(number(bytes.length), bytes, number(length));
  }
  return concat(parts);
}
