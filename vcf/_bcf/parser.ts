/** Finds the header and the records of BCF in a window. */

import { startsWith } from "../../internal/ascii.ts";
import { ParseError, type Position, quote } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import type { TextWindow } from "../../io/text_window.ts";
import { VcfHeader } from "../header.ts";
import { Dictionaries } from "./dictionaries.ts";
import * as bcf from "./layout.ts";
import type { LineDecoder } from "./line_decoder.ts";

const TEXT = bcf.MAGIC.length + 4;

/** Moves past the header, or returns `undefined` if more is needed. */
export function takeBcfHeader(window: TextWindow, limit: number): Dictionaries | undefined {
  const { bytes, start, pending, source } = window;
  const fault = (code: string, reason: string): ParseError =>
    new ParseError(code, `Cannot read the BCF header: ${reason}`, { source, byteOffset: 0 });
  if (pending >= TEXT) {
    if (!startsWith(bytes, bcf.MAGIC, start)) {
      const version = bytes[start + 3] === 2 ? `2.${bytes[start + 4]}` : "not 2";
      const advice = "Have the program that made it write VCF";
      throw fault("unsupported-version", `its version is ${version}, expected 2.2. ${advice}`);
    }
    const size = bcf.int32(bytes, start + bcf.MAGIC.length) >>> 0;
    if (size > limit) {
      throw fault(
        "limit",
        `it claims ${size} bytes, and the \`maxHeaderBytes\` option is the limit`,
      );
    }
    if (pending >= TEXT + size) {
      const stored = bytes.subarray(start + TEXT, window.start += TEXT + size);
      const text = decodeText(stored).split("\0", 1)[0]!;
      if (!/^#CHROM/im.test(text)) throw fault("invalid-header", "it has no #CHROM line");
      try {
        return new Dictionaries(new VcfHeader(text), true);
      } catch (error) {
        if (error instanceof bcf.Fault) throw fault("invalid-header", error.message);
        throw error instanceof ParseError ? placedIn(source, error) : error;
      }
    }
  }
  if (window.ended) throw cutHeader(source);
}

export function cutHeader(source: string | undefined): ParseError {
  const reason = "Cannot read the BCF header: the file ends inside it";
  return new ParseError("truncated", reason, { source, byteOffset: 0 });
}

/** Names the file in an error that knows only its record, or its line of the header. */
function placedIn(source: string | undefined, error: ParseError): ParseError {
  return new ParseError(error.code, error.reason, { ...error, source });
}

/** Steps through the records of a window. The fields describe the current one, 0-based, half-open. */
export class BcfParser {
  /** Where it is in the window's bytes. */
  at = 0;
  contig = 0;
  start = 0;
  end = 0;
  #window: TextWindow;
  #dictionaries: Dictionaries;
  #limit: number;

  constructor(window: TextWindow, dictionaries: Dictionaries, maxRecordBytes: number) {
    this.#window = window;
    this.#dictionaries = dictionaries;
    this.#limit = maxRecordBytes;
  }

  /** Moves to the next record, or returns `false` if the window holds no whole one. */
  next(): boolean {
    const window = this.#window;
    const { bytes, pending } = window;
    const at = this.at = window.start;
    if (pending >= bcf.ID) {
      try {
        this.contig = this.#dictionaries.contigOf(bytes, at).index;
      } catch (error) {
        throw this.explain(error);
      }
      const size = bcf.sizeOf(bytes, at);
      if (size > this.#limit) {
        const reason = `it claims ${size} bytes, and the \`maxRecordBytes\` option is the limit`;
        throw this.explain(new bcf.Fault(reason, "limit"));
      }
      if (size <= pending) {
        this.start = bcf.int32(bytes, at + bcf.START);
        this.end = this.start + bcf.int32(bytes, at + bcf.REFERENCE_LENGTH);
        window.start += size;
        return true;
      }
    }
    if (pending === 0 || !window.ended) return false;
    throw this.explain(new bcf.Fault("the file ends inside it", "truncated"));
  }

  /** Says where the current record is. Its contig and 1-based position stand for an ID. */
  position(): Position {
    const { bytes, end, source } = this.#window;
    const contig = this.#dictionaries.contigs.entries[bcf.int32(bytes, this.at + bcf.CONTIG)];
    const recordId = contig && end - this.at >= bcf.ID
      ? `${contig.name}:${bcf.int32(bytes, this.at + bcf.START) + 1}`
      : undefined;
    return { source, byteOffset: this.#window.offsetOf(this.at), recordId };
  }

  /** Gives a `Fault` the place of the current record. */
  explain(error: unknown): unknown {
    if (!(error instanceof bcf.Fault)) return error;
    const position = this.position();
    const { recordId, byteOffset } = position;
    const record = `the BCF record ${recordId ? `${quote(recordId)} ` : ""}at byte ${byteOffset}`;
    return new ParseError(error.code, `Cannot read ${record}: ${error.message}`, position);
  }

  /** Adds the current record's line to a decoder's. */
  decode(decoder: LineDecoder): void {
    try {
      decoder.add(this.#window.bytes, this.at);
    } catch (error) {
      throw this.explain(error);
    }
  }
}
