import { CR, findLineEnd, LF, startsWith } from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { bytesToParse, encodeText } from "../internal/text.ts";

export const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/**
 * The part of a text that has been read and not yet parsed: `bytes` from `start` up to `end`. It
 * is the one place that deals with byte-order marks, UTF-16 and the three kinds of line end.
 */
export class TextWindow {
  bytes: Uint8Array;
  start = 0;
  end = 0;
  /** The line that `start` is on. Whoever moves `start` keeps it true. */
  line = 1;
  /** Whether the text stops at `end`. */
  ended = false;
  /** Whether enough has come to know the encoding. Nothing may be parsed before. */
  ready = false;
  readonly source: string | undefined;

  #usual: Uint8Array;
  #large: Uint8Array = new Uint8Array();
  #dropped = 0;
  #utf16: TextDecoder | undefined;

  /** A window uses `buffer`, and a larger one only while a record does not fit. */
  constructor(buffer: Uint8Array, source: string | undefined) {
    this.bytes = this.#usual = buffer;
    this.source = source;
  }

  get pending(): number {
    return this.end - this.start;
  }

  /** Returns where to read more to. This moves the text, so it ends the life of any batch. */
  room(least = this.#usual.length >> 3): Uint8Array {
    const { pending } = this;
    let next = this.#usual;
    if (pending + least > next.length) {
      if (pending + least > this.#large.length) this.#large = new Uint8Array(2 * (pending + least));
      next = this.#large;
    }
    if (next !== this.bytes) next.set(this.bytes.subarray(this.start, this.end));
    else if (this.start > 0) next.copyWithin(0, this.start, this.end);
    this.bytes = next;
    this.#dropped += this.start;
    this.start = 0;
    this.end = pending;
    return next.subarray(pending, pending + Math.max(least, this.#usual.length));
  }

  /** Lets go of the larger buffer once the text has left it, when no more is expected to need it. */
  shrink(): void {
    this.#large = new Uint8Array();
  }

  /** Takes in `count` bytes that were put in {@linkcode room}. 0 ends the text. */
  commit(count: number): void {
    let fresh = this.end;
    this.end += count;
    this.ended = count === 0;
    if (!this.ready) {
      if (this.end < 4 && !this.ended) return;
      this.#findEncoding(this.bytes.subarray(0, this.end));
      fresh = 0;
    }
    if (!this.#utf16) return;
    const text = this.#utf16.decode(this.bytes.subarray(fresh, this.end), { stream: !this.ended });
    const utf8 = encodeText(text);
    this.end = fresh;
    this.room(utf8.length).set(utf8);
    this.end += utf8.length;
  }

  #findEncoding(head: Uint8Array): void {
    this.ready = true;
    const zeros = Array.from(head.subarray(0, 4), (byte) => byte ? "x" : "0").join("");
    if (startsWith(head, BYTE_ORDER_MARK)) this.start = BYTE_ORDER_MARK.length;
    else if (startsWith(head, "\xff\xfe") || zeros === "x0x0") {
      this.#utf16 = new TextDecoder("utf-16le");
    } else if (startsWith(head, "\xfe\xff") || zeros === "0x0x") {
      this.#utf16 = new TextDecoder("utf-16be");
    }
  }

  /** Returns where the line at `from` ends, or -1 if more text is needed to tell. */
  lineEnd(from: number): number {
    const at = findLineEnd(this.bytes, from, this.end);
    const open = at === this.end || (at === this.end - 1 && this.bytes[at] === CR);
    return open && !this.ended ? -1 : at;
  }

  /** Returns the start of the line after one that ends at `lineEnd`. */
  nextLine(lineEnd: number): number {
    const crlf = this.bytes[lineEnd] === CR && this.bytes[lineEnd + 1] === LF;
    return Math.min(lineEnd + (crlf ? 2 : 1), this.end);
  }

  /** Moves past the line that ends at `lineEnd`. */
  skipLine(lineEnd: number): void {
    this.start = this.nextLine(lineEnd);
    this.line++;
  }

  /** Returns the offset in the whole text of a place in `bytes`. UTF-16 has none that is true. */
  offsetOf(at: number): number | undefined {
    return this.#utf16 ? undefined : this.#dropped + at;
  }

  /** Makes an error about a place in `bytes`. */
  error(code: string, reason: string, line: number, at: number, recordId?: string): ParseError {
    const position = { source: this.source, line, byteOffset: this.offsetOf(at), recordId };
    return new ParseError(code, reason, position);
  }

  /** Makes the error for something at `start` that is larger than an option allows. */
  tooLarge(what: string, limit: number, option: string): ParseError {
    const reason =
      `Cannot read a ${what} of over ${limit} bytes: the \`${option}\` option is the limit`;
    return this.error("limit", reason, this.line, this.start);
  }
}

/** Returns a window on a copy of a whole text. */
export function windowOn(text: string | Uint8Array, source: string | undefined): TextWindow {
  const bytes = bytesToParse(text);
  const window = new TextWindow(new Uint8Array(bytes.length + 1), source);
  window.bytes.set(bytes);
  if (bytes.length > 0) window.commit(bytes.length);
  window.commit(0);
  return window;
}
