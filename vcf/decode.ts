/** Decompressed bytes as a header and batches. */

import { startsWith } from "../internal/ascii.ts";
import { type ByteSource, prepend } from "../internal/byte_source.ts";
import { Slabs } from "../internal/slabs.ts";
import { pump, type PumpInput } from "../io/pump.ts";
import { readHead } from "../io/read_records.ts";
import { TextWindow } from "../io/text_window.ts";
import type { VcfHeader } from "./header.ts";
import { VcfParser } from "./parser.ts";
import type { ReadVcfOptions } from "./read.ts";
import { type Parts, VariantReader } from "./reader.ts";

/** Tells VCF and BCF apart, and yields the header and the batches of a whole file. */
export async function* decodeVariants(input: PumpInput, options: ReadVcfOptions): Parts {
  const slabs = new Slabs();
  const window = new TextWindow(slabs.bytes(), options.name);
  try {
    const head = await readHead(window, input);
    if (startsWith(head, "BCF") && head[3]! < 9) {
      const rest = { read: (into: Uint8Array) => input.read(into), close: () => input.close() };
      const whole = prepend(head, rest);
      return yield* (await import("./bcf.ts")).decodeBcf({
        read: (into) => whole.read(into),
        close: rest.close,
        rootCause: input.rootCause?.bind(input),
      }, options);
    }
    const parser = new VcfParser(window, slabs, options);
    yield* pump(window, input, options.signal, () => parser.parts());
  } finally {
    slabs.release();
  }
}

/**
 * Returns a reader of decompressed VCF that starts at a record, as it does at a virtual offset.
 * Line numbers, and the batches' `streamOffset`, count from there.
 */
export function readVcfLines(
  input: ByteSource,
  header: VcfHeader,
  options: ReadVcfOptions = {},
): VariantReader {
  return new VariantReader(async function* () {
    yield header;
    const slabs = new Slabs();
    const window = new TextWindow(slabs.bytes(), options.name);
    window.ready = true;
    try {
      const parser = new VcfParser(window, slabs, options);
      yield* pump(window, input, options.signal, () => parser.batches(header));
    } finally {
      slabs.release();
    }
  }, { skipped: 0, close: (reason) => input.close(reason) });
}
