import { decodeText, encodeText } from "../internal/text.ts";
import { csvCell } from "../table/column_format.ts";
import { escapeCell } from "../table/text.ts";
import type { Cell } from "./_columns.ts";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** The text of a table's rows, gathered as bytes. */
export class RowText {
  #bytes = new Uint8Array(256 * 1024);
  #end = 0;

  /** Returns what was gathered, which lasts until more is added. */
  take(): Uint8Array {
    const taken = this.#bytes.subarray(0, this.#end);
    this.#end = 0;
    return taken;
  }

  #reserve(size: number): Uint8Array {
    if (this.#end + size > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil((this.#end + size) * 1.25));
      larger.set(this.#bytes.subarray(0, this.#end));
      this.#bytes = larger;
    }
    return this.#bytes;
  }

  addAscii(text: string): void {
    const bytes = this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) bytes[this.#end++] = text.charCodeAt(i);
  }

  addBytes(more: Uint8Array): void {
    this.#reserve(more.length).set(more, this.#end);
    this.#end += more.length;
  }

  /** Adds printable ASCII with a backslash before `mark` and itself, or else adds nothing. */
  #addPrintable(text: Uint8Array, mark: number): boolean {
    const bytes = this.#reserve(2 * text.length);
    let end = this.#end;
    for (let i = 0; i < text.length; i++) {
      const byte = text[i]!;
      if (byte < 0x20 || byte > 0x7e) return false;
      if (byte === BACKSLASH || byte === mark) bytes[end++] = BACKSLASH;
      bytes[end++] = byte;
    }
    this.#end = end;
    return true;
  }

  addTsv(cell: Cell): void {
    if (cell instanceof Uint8Array) {
      if (!this.#addPrintable(cell, BACKSLASH)) this.addTsv(decodeText(cell));
    } else if (typeof cell === "string") {
      if (/^[ -[\]-~]*$/.test(cell)) this.addAscii(cell);
      else this.addBytes(encodeText(escapeCell(cell)));
    } else if (cell !== null) {
      this.addAscii(String(typeof cell === "number" ? rounded(cell) : cell));
    }
  }

  addCsv(cell: Cell): void {
    const text = cell instanceof Uint8Array ? decodeText(cell) : cell;
    if (typeof text === "string") this.addBytes(encodeText(csvCell(text)));
    else this.addTsv(text);
  }

  addJson(cell: Cell): void {
    if (typeof cell === "string") return this.addBytes(encodeText(JSON.stringify(cell)));
    if (!(cell instanceof Uint8Array)) return this.addAscii(String(cell));
    this.addAscii('"');
    if (this.#addPrintable(cell, QUOTE)) return this.addAscii('"');
    this.#end--;
    this.addJson(decodeText(cell));
  }
}

/** Six significant digits, by arithmetic because `toPrecision` costs more than the rest of a row. */
function rounded(value: number): number {
  if (Number.isInteger(value)) return value;
  let scale = 1;
  while (value * scale < 1e5) scale *= 10;
  return Math.round(value * scale) / scale;
}
