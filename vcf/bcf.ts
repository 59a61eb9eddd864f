/** BCF, loaded only when it is met: a decoder to batches of lines, and an encoder from them. */

import type { ByteSink } from "../internal/byte_sink.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { concat, encodeText } from "../internal/text.ts";
import { limitsOf } from "../io/parsing.ts";
import { pump, type PumpInput } from "../io/pump.ts";
import { TextWindow } from "../io/text_window.ts";
import { Dictionaries } from "./_bcf/dictionaries.ts";
import { Fault, MAGIC } from "./_bcf/layout.ts";
import { LineDecoder } from "./_bcf/line_decoder.ts";
import { LineEncoder } from "./_bcf/line_encoder.ts";
import { BcfParser, takeBcfHeader } from "./_bcf/parser.ts";
import type { LineBatch } from "./batch.ts";
import type { Encoder } from "./encoder.ts";
import type { VcfHeader } from "./header.ts";
import { CHROM, POS } from "./line.ts";
import type { ReadVcfOptions } from "./read.ts";
import type { Parts } from "./reader.ts";
import type { WriteVcfOptions } from "./write.ts";

/** How the file that a header came from numbers its names, which appended records must follow. */
const numberings = new WeakMap<VcfHeader, Dictionaries>();

/** Takes decompressed bytes from the magic on. Yields the header, and then lent batches. */
export async function* decodeBcf(input: PumpInput, options: ReadVcfOptions): Parts {
  const { maxHeaderBytes, maxRecordBytes } = limitsOf(options);
  const window = new TextWindow(new Uint8Array(256 * 1024), options.name);
  let records: BcfParser | undefined;
  let lines: LineDecoder;
  yield* pump(window, input, options.signal, function* (): Generator<VcfHeader | LineBatch> {
    if (!records) {
      const dictionaries = takeBcfHeader(window, maxHeaderBytes);
      if (!dictionaries) return;
      records = new BcfParser(window, dictionaries, maxRecordBytes);
      lines = new LineDecoder(dictionaries);
      numberings.set(dictionaries.header, dictionaries);
      yield dictionaries.header;
    }
    try {
      while (records.next()) {
        records.decode(lines);
        if (lines.isFull) yield lines.take();
      }
    } finally {
      // The records before a fault come before it.
      if (!lines.isEmpty) yield lines.take();
    }
  });
}

/** Takes a sink that compresses. Writes the header, unless `omitHeader` says that it appends. */
export async function bcfEncoder(
  sink: ByteSink,
  header: VcfHeader,
  options: WriteVcfOptions,
): Promise<Encoder> {
  const dictionaries = options.omitHeader ? numberings.get(header) : await start(sink, header);
  if (!dictionaries) throw new TypeError("Cannot append BCF to a file that is not BCF");
  const encoder = new LineEncoder(dictionaries);
  return {
    async write(batch) {
      for (let i = 0; i < batch.length; i++) {
        const line = batch.line(i);
        try {
          encoder.add(line.bytes, line.starts[0]!, line.end, line.reach(header) - line.start());
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          const recordId = `${line.text(CHROM)}:${line.text(POS)}`;
          const reason = `Cannot write the record ${quote(recordId)} as BCF: ${error.message}`;
          throw new ParseError(error.code, reason, { recordId });
        }
      }
      if (batch.length > 0) await sink.write(encoder.out.take());
    },
  };
}

async function start(sink: ByteSink, header: VcfHeader): Promise<Dictionaries> {
  let dictionaries: Dictionaries;
  try {
    dictionaries = new Dictionaries(header, false);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new ParseError("invalid-header", `Cannot write the header as BCF: ${error.message}`);
  }
  const text = encodeText(`${dictionaries.storedText}\0`);
  const size = Uint8Array.from([0, 8, 16, 24], (shift) => text.length >> shift);
  await sink.write(concat([encodeText(MAGIC), size, text]));
  return dictionaries;
}
