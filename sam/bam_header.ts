/** The start of a BAM file: the header's text, then its contigs again (SAM specification, 4.2). */

import { ParseError, quote } from "../internal/errors.ts";
import { decodeText, encodeText, encodeTextInto } from "../internal/text.ts";
import type { TextWindow } from "../io/text_window.ts";
import type { Contig } from "../region/contig.ts";
import { lengthAt, nameAt, SequenceDictionary } from "../region/dictionary.ts";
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
  const misnamed = (start: number, size: number): ParseError =>
    fault("corrupt", `a contig is named ${quote(decodeText(bytes.subarray(start, start + size)))}`);

  if (!has(4)) return;
  const textSize = number();
  if (!has(textSize + 4)) return;
  const written = bytes.subarray(at, at += textSize);
  const list = at;
  // This is gone through again whenever more has been read, so it makes nothing.
  for (let left = number(); left > 0; left--) {
    if (!has(9 * left)) return;
    const nameSize = number();
    if (!has(nameSize + 4)) return;
    if (nameSize < 2 || bytes[at + nameSize - 1] !== 0) throw misnamed(at, nameSize);
    at += nameSize + 4;
  }
  const [text] = decodeText(written).split("\0", 1) as [string];
  const header = ifAgreed(text, bytes.subarray(list, at));
  const contigs: Contig[] = [];
  if (!header) {
    at = list;
    for (let left = number(); left > 0; left--) {
      const nameSize = number();
      const name = decodeText(bytes.subarray(at, at + nameSize - 1));
      if (/[\0\t\r\n]/.test(name)) throw misnamed(at, nameSize);
      at += nameSize;
      contigs.push({ name, length: number() });
    }
  }
  window.start = at;
  window.shrink();
  const warn = (reason: string): void =>
    onWarning?.(new ParseError("invalid-header", reason, { source: window.source }));
  try {
    return header ?? reconciled(text, contigs, warn);
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof TypeError)) throw error;
    throw fault("invalid-header", error.message);
  }
}

/** Returns the header if its text is sound, and has just the ASCII contigs of the binary list. */
function ifAgreed(text: string, list: Uint8Array): SamHeader | undefined {
  let header: SamHeader;
  try {
    header = new SamHeader(text);
  } catch {
    return;
  }
  const { dictionary } = header;
  if (dictionary.size !== int32(list, 0)) return;
  for (let index = 0, at = 4; index < dictionary.size; index++, at += 5) {
    const name = nameAt(dictionary, index);
    if (int32(list, at) !== name.length + 1) return;
    at += 4;
    for (let i = 0; i < name.length; i++, at++) {
      if (list[at] !== name.charCodeAt(i) || list[at]! > 0x7f) return;
    }
    if (int32(list, at + 1) >>> 0 !== lengthAt(dictionary, index)) return;
  }
  return header;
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

export function encodeBamHeader({ text, dictionary }: SamHeader): Uint8Array {
  const written = encodeText(text);
  // A contig takes less room in the list than its line does in the text.
  const bytes = new Uint8Array(2 * written.length + 12);
  let at = encodeTextInto(BAM_MAGIC, bytes, 0);
  const number = (value: number): void => setInt32(bytes, (at += 4) - 4, value);
  number(written.length);
  bytes.set(written, at);
  at += written.length;
  number(dictionary.size);
  for (let index = 0; index < dictionary.size; index++) {
    const [name, length] = [nameAt(dictionary, index), lengthAt(dictionary, index)];
    if (length > MAX_INT32) {
      throw new RangeError(
        `Cannot write the contig ${quote(name)} as BAM: it has ${length} bases, ` +
          `expected at most ${MAX_INT32}`,
      );
    }
    const end = encodeTextInto(`${name}\0`, bytes, at + 4);
    number(end - at - 4);
    at = end;
    number(length);
  }
  return bytes.subarray(0, at);
}
