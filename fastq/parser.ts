import * as ascii from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import * as slot from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import { scanFastq } from "../internal/twins/scan.ts";
import { basicKernelsOf } from "../internal/wasm.ts";
import { Batch, BATCH_CAPACITY, type Origin } from "../io/batch.ts";
import { isCommentMark } from "../io/first_line.ts";
import type { Grammar, ParseOptions, Parser, ParserContext } from "../io/record_format.ts";
import { BYTE_ORDER_MARK } from "../io/text_window.ts";
import { isFiller, type Line, Lines, MORE, sizeOf } from "./_lines.ts";
import { readRecord, type RecordLines } from "./_one_record.ts";
import { hasRecordShape } from "./_shapes.ts";
import { FASTQ } from "./format.ts";
import type { FastqRecord } from "./record.ts";

const kernels = /* @__PURE__ */ basicKernelsOf({ scanFastq });

/** More than a pipe holds. A source that gives this much at once is not about to keep us waiting. */
const FLOWING = 96 * 1024;

/** Options for everything that parses FASTQ. */
export interface FastqParseOptions extends ParseOptions {
  /**
   * Skips damaged records, with a warning for each, and accepts a `+` line that differs from the
   * header. An input with nothing but damage is still an error.
   */
  lenient?: boolean;
}

/** With a watcher, parsing carries on after every fault, as a validator needs. */
export interface Watcher {
  fault(fault: ParseError): void;
  /** Gets each record that the kernel left, before it is unwrapped and its batch is yielded. */
  record?(record: RecordLines, bytes: Uint8Array): void;
  /** Gets each blank line or comment outside a record. */
  filler?(line: Line): void;
}

export function fastqGrammar(options: FastqParseOptions, watcher?: Watcher): Grammar<FastqRecord> {
  return { formats: ["fastq"], start: (context) => new FastqParser(context, options, watcher) };
}

class FastqParser implements Parser<FastqRecord> {
  skipped = 0;
  readonly endsWhole = true;
  #context: ParserContext;
  #options: FastqParseOptions;
  #watcher: Watcher | undefined;
  #origin: Origin<FastqRecord>;
  #offsets: Int32Array;
  #lastId: string | undefined;
  #firstFault: ParseError | undefined;
  /** After a fault, until something is met that has the shape of a record. */
  #lost = false;

  constructor(context: ParserContext, options: FastqParseOptions, watcher?: Watcher) {
    const { window, layout, maxRecordBytes } = this.#context = context;
    this.#options = options;
    this.#watcher = watcher;
    this.#origin = { format: FASTQ, source: window.source, layout, maxRecordBytes };
    this.#offsets = context.slabs.integers(BATCH_CAPACITY * slot.STRIDE);
  }

  *batches(): Generator<Batch<FastqRecord>> {
    const { window } = this.#context;
    let stop: unknown;
    while (stop !== MORE && window.pending > 0) {
      const batch = new Batch(this.#origin, window.bytes, this.#offsets, 0);
      batch.firstLine = window.line;
      stop = this.#scan(batch) ? MORE : this.#parse(batch);
      if (batch.length > 0) {
        this.#lastId = batch.id(batch.length - 1);
        yield batch;
      }
      if (stop && stop !== MORE) this.#recover(stop);
    }
    if (window.ended && this.#firstFault && this.#lastId === undefined) throw this.#firstFault;
  }

  /** Runs the kernel, and tells whether it left only the start of a record, for more to follow. */
  #scan(batch: Batch): boolean {
    const { window, maxHeaderBytes, maxRecordBytes } = this.#context;
    const { bytes, start, end } = window;
    if (window.pending > Math.min(maxHeaderBytes, maxRecordBytes)) return false;
    batch.length = kernels.scanFastq(bytes, start, end, batch.offsets, BATCH_CAPACITY);
    if (batch.length === 0) return false;
    this.#lost = false;
    window.start = window.nextLine(batch.at(batch.length - 1, slot.QUALITY_END));
    window.line += batch.length * 4;
    return end - start > FLOWING && !window.ended && !this.#hasFourLines();
  }

  #hasFourLines(): boolean {
    const { window } = this.#context;
    for (let lines = 0, at = window.start; lines < 4; lines++) {
      const end = window.lineEnd(at);
      if (end < 0) return false;
      at = window.nextLine(end);
    }
    return true;
  }

  /** Adds records one by one, and returns what stopped it before the batch was full. */
  #parse(batch: Batch): unknown {
    const { window } = this.#context;
    try {
      while (batch.length < BATCH_CAPACITY && window.pending > 0) {
        const lines = new Lines(this.#context);
        const line = lines.next()!;
        if (ascii.startsWith(window.bytes.subarray(line.from, line.to), BYTE_ORDER_MARK)) {
          window.start += BYTE_ORDER_MARK.length;
        } else if (this.#isFiller(line, batch)) {
          if (!this.#lost) this.#watcher?.filler?.(line);
          window.skipLine(line.to);
        } else this.#take(batch, lines, line);
      }
    } catch (stop) {
      return stop;
    }
  }

  /** Before the first record no line can be a stray quality, so any comment passes. */
  #isFiller(line: Line, batch: Batch): boolean {
    const { bytes } = this.#context.window;
    const beforeRecords = this.#lastId === undefined && batch.length === 0;
    return isFiller(bytes, line) || (beforeRecords && isCommentMark(bytes[line.from]));
  }

  #take(batch: Batch, lines: Lines, line: Line): void {
    const { window } = this.#context;
    let record: RecordLines;
    try {
      if (window.bytes[line.from] !== ascii.AT_SIGN) throw this.#notAHeader(line, batch);
      record = readRecord(window, lines, line);
    } catch (fault) {
      if (!this.#lost || !isDamage(fault)) throw fault;
      if (hasRecordShape(window.bytes, new Lines(this.#context))) throw fault;
      return window.skipLine(line.to);
    }
    // Two lines of a damaged record's wrapped quality can pass for an empty read.
    if (this.#lost && record.plusFault && record.sequence.length === 0) {
      return window.skipLine(line.to);
    }
    if (record.plusFault && !this.#options.lenient) {
      if (!this.#watcher) throw record.plusFault;
      this.#watcher.fault(record.plusFault);
    }
    this.#lost = false;
    this.#watcher?.record?.(record, window.bytes.subarray(0, window.end));
    addRecord(batch, record);
    const last = record.quality.at(-1) ?? record.plus;
    window.line = last.number;
    window.skipLine(window.lineEnd(last.to));
  }

  #notAHeader(line: Line, batch: Batch): ParseError {
    const { window } = this.#context;
    const id = batch.length > 0 ? batch.id(batch.length - 1) : this.#lastId;
    const found = quote(decodeText(window.bytes.subarray(line.from, line.to).subarray(0, 200)), 40);
    const after = id === undefined ? "" : ` after record ${quote(id)}`;
    const reason =
      `Cannot parse FASTQ${after}: found ${found}, expected a header that starts with "@"`;
    return window.error("missing-header", reason, line.number, line.from, id);
  }

  #recover(fault: unknown): void {
    if (!isDamage(fault) || !(this.#watcher || this.#options.lenient)) throw fault;
    if (this.#watcher) this.#watcher.fault(fault);
    else {
      this.#firstFault ??= fault;
      this.#options.onWarning?.(new ParseError(fault.code, `${fault.reason}. Skipped`, fault));
    }
    const { window } = this.#context;
    window.skipLine(window.lineEnd(window.start));
    this.skipped++;
    this.#lost = true;
  }
}

function isDamage(error: unknown): error is ParseError {
  return error instanceof ParseError && error.code !== "limit";
}

function addRecord(batch: Batch, record: RecordLines): void {
  const { bytes, offsets } = batch;
  const { header, plus } = record;
  const at = batch.length++ * slot.STRIDE;
  const title = record.plusRepeats ? header : plus;
  offsets[at + slot.HEADER] = header.from + 1;
  offsets[at + slot.HEADER_END] = header.to;
  offsets[at + slot.SEQUENCE] = record.sequence[0]?.from ?? header.to;
  offsets[at + slot.SEQUENCE_END] = unwrap(bytes, record.sequence) ?? header.to;
  offsets[at + slot.QUALITY] = record.quality[0]?.from ?? plus.to;
  offsets[at + slot.QUALITY_END] = unwrap(bytes, record.quality) ?? plus.to;
  offsets[at + slot.PLUS] = title.from + 1;
  offsets[at + slot.PLUS_END] = title.to;
  offsets[at + slot.ID_END] = ascii.findIdEnd(bytes, header.from, header.to);
  offsets[at + slot.LINE] = header.number - batch.firstLine;
}

/** Moves lines up against the first, and returns where they then end. */
function unwrap(bytes: Uint8Array, lines: Line[]): number | undefined {
  if (lines.length === 0) return;
  let end = lines[0]!.to;
  for (const line of lines.slice(1)) {
    bytes.copyWithin(end, line.from, line.to);
    end += sizeOf(line);
  }
  return end;
}
