/** Walks BAM and CRAM, and checks what only BAM's layout can get wrong (SAM specification, 4.2). */

import { ParseError, quote } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import type { TextWindow } from "../../io/text_window.ts";
import type { Contig } from "../../region/contig.ts";
import { takeBamHeader } from "../bam_header.ts";
import * as bam from "../bam_layout.ts";
import { faultOf, type RecordFault } from "../bam_parser.ts";
import { SamHeader } from "../header.ts";
import type { Parts } from "../reader.ts";
import { HeaderCheck } from "./header.ts";
import type { Notes } from "../../io/notes.ts";
import { RecordCheck } from "./record.ts";
import type { Limits } from "./text.ts";

export class BamCheck {
  #window: TextWindow;
  #notes: Notes;
  #limits: Limits;
  #records: RecordCheck | undefined;
  #contigs = 0;
  #isAfterDamage = false;

  constructor(window: TextWindow, notes: Notes, limits: Limits) {
    this.#window = window;
    this.#notes = notes;
    this.#limits = limits;
  }

  /** Checks the whole records in the window. It throws what ends the reading. */
  take(): void {
    const [window, notes] = [this.#window, this.#notes];
    const records = this.#records ??= this.#takeHeader();
    if (!records) return;
    while (window.pending > 0) {
      const { bytes, start, pending } = window;
      notes.recordNumber = notes.records + notes.skipped + 1;
      const size = pending < 4 ? Infinity : 4 + (bam.int32(bytes, start) >>> 0);
      if (pending >= 4 && size > this.#limits.maxRecordBytes) {
        const limit = "and the `maxRecordBytes` option is the limit";
        throw this.#fatal("limit", `it claims ${size} bytes, ${limit}`);
      }
      if (size > pending) {
        if (window.ended) throw this.#fatal("truncated", "the file ends inside it");
        return;
      }
      const fault = faultOf(bytes, start, this.#contigs);
      if (fault) this.#skip(fault, size);
      else {
        checkNumbers(bytes, start, notes);
        checkBin(bytes, start, notes);
        records.check(bytes, start);
      }
      this.#isAfterDamage = fault !== undefined;
      window.start += size;
    }
  }

  /** A record's size leads to the next. If that one has no shape either, the size was wrong. */
  #skip({ code, reason }: RecordFault, size: number): void {
    if (size < bam.NAME || (code === "invalid-record" && this.#isAfterDamage)) {
      throw this.#fatal("invalid-record", reason);
    }
    this.#notes.error(code, `is damaged: ${reason}`);
    this.#notes.skipped++;
  }

  #id = (): string => {
    const { bytes, start, pending } = this.#window;
    const end = bam.NAME + bytes[start + bam.NAME_SIZE]!;
    return end <= pending && bytes[start + end - 1] === 0 ? bam.idOf(bytes, start) : "";
  };

  #fatal(code: string, reason: string): ParseError {
    const { source, start } = this.#window;
    const position = { source, byteOffset: this.#window.offsetOf(start) };
    const recordId = this.#id() || undefined;
    return new ParseError(code, `Cannot read the record: ${reason}`, { ...position, recordId });
  }

  /** The reader mends a header, so the text is taken from the bytes. */
  #takeHeader(): RecordCheck | undefined {
    const { bytes, start } = this.#window;
    const text = (): string =>
      decodeText(bytes.subarray(start + 8, start + 8 + bam.int32(bytes, start + 4)));
    let header: SamHeader | undefined;
    try {
      header = takeBamHeader(this.#window, this.#limits.maxHeaderBytes);
    } catch (error) {
      if ((error as ParseError).code === "invalid-header") checkHeaderText(text(), this.#notes);
      throw error;
    }
    if (!header) return;
    this.#contigs = header.dictionary.size;
    const records = checkHeader(text(), header.dictionary.contigs, this.#notes);
    this.#notes.id = this.#id;
    return records;
  }
}

/** Checks the records that CRAM decodes to. Its own structure and checksums are the reader's job. */
export async function checkCram(parts: Parts, notes: Notes): Promise<void> {
  let records: RecordCheck | undefined;
  for await (const part of parts) {
    if (part instanceof SamHeader) {
      records = checkHeader(part.text, part.dictionary.contigs, notes);
      continue;
    }
    const { bytes, offsets, length } = part;
    let at = 0;
    notes.id = () => bam.idOf(bytes, at);
    for (let i = 0; i < length; i++) {
      notes.recordNumber = notes.records + 1;
      checkNumbers(bytes, at = offsets[i]!, notes);
      records!.check(bytes, at);
    }
  }
}

function checkHeaderText(text: string, notes: Notes): HeaderCheck {
  const header = new HeaderCheck(notes);
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  const lines = text.slice(0, end).split(/\r\n?|\n/);
  if (lines.at(-1) === "") lines.pop();
  for (const line of lines) {
    notes.line = ++notes.lines;
    if (line.trim() === "") notes.warn("blank-line", "The line is blank");
    else header.line(line);
  }
  header.end();
  return header;
}

/** Records count contigs by the file's own list, so they are held to that. */
function checkHeader(text: string, listed: readonly Contig[], notes: Notes): RecordCheck {
  const header = checkHeaderText(text, notes);
  const written = header.contigs;
  notes.line = 1;
  if (written.length === 0 && listed.length > 0 && !header.damaged.has("@SQ")) {
    notes.warn("missing-sq", "BAM's own list of contigs is not in the header's text");
    for (const { name, length } of listed) {
      header.checkContigName(name);
      if (length >= 1 && length <= bam.MAX_INT32) continue;
      notes.error("invalid-header-value", `The contig ${quote(name)} has ${length} bases`);
    }
  } else if (!header.damaged.has("@SQ")) {
    const describe = (contig?: Contig): string =>
      contig ? `${quote(contig.name)} of ${contig.length} bases` : "missing";
    for (let i = 0; i < Math.max(written.length, listed.length); i++) {
      const [a, b] = [written[i], listed[i]];
      if (a && b && a.name === b.name && (a.length === b.length || a.length === Infinity)) continue;
      const both = `${describe(a)} in the @SQ lines, and ${describe(b)} in the file's own list`;
      notes.error("contig-list-mismatch", `Contig ${i + 1} is ${both}`);
      break;
    }
  }
  const circular = new Set(written.filter((each) => each.isCircular).map((each) => each.name));
  header.contigs = listed.map(({ name, length }) => (
    { name, length: length || Infinity, isCircular: circular.has(name), isDeclared: true }
  ));
  notes.line = undefined;
  return new RecordCheck(notes, header);
}

/** Finds the numbers that fit BAM's fields, but not the specification's ranges. */
function checkNumbers(bytes: Uint8Array, at: number, notes: Notes): void {
  const last = Math.max(bam.int32(bytes, at + bam.START), bam.int32(bytes, at + bam.MATE_START));
  if (last === bam.MAX_INT32) notes.error("invalid-position", "has a POS or PNEXT of 2^31");
  if (bam.int32(bytes, at + bam.TEMPLATE_LENGTH) < -bam.MAX_INT32) {
    notes.error("invalid-template-length", "has a TLEN of -2^31");
  }
  const first = bam.scoresAt(bytes, at);
  const isAbsent = bytes[first] === 0xff;
  for (let next = first, end = bam.tagsAt(bytes, at); next < end; next++) {
    if (isAbsent ? bytes[next] === 0xff : bytes[next]! <= 93) continue;
    const expected = isAbsent ? "255 like the first, which stands for none" : "at most 93";
    const text = `has the score ${bytes[next]} at base ${next - first + 1}, expected ${expected}`;
    return notes.error("invalid-quality", text);
  }
}

/** Bins end at 2^29. Only a warning, since the rule has changed and readers work bins out anew. */
function checkBin(bytes: Uint8Array, at: number, notes: Notes): void {
  if (bam.indexedEndOf(bytes, at) > 2 ** 29) return;
  const stored = bam.uint16(bytes, at + bam.BIN);
  bam.updateBin(bytes, at);
  const right = bam.uint16(bytes, at + bam.BIN);
  if (stored !== right) notes.warn("wrong-bin", `has the index bin ${stored}, expected ${right}`);
}
