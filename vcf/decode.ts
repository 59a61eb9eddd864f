/** Decompressed bytes as a header and batches. */

import { startsWith } from "../internal/ascii.ts";
import { prepend } from "../internal/byte_source.ts";
import { Slabs } from "../internal/slabs.ts";
import { pump, type PumpInput } from "../io/pump.ts";
import { readHead } from "../io/read_records.ts";
import { TextWindow } from "../io/text_window.ts";
import { VcfParser } from "./parser.ts";
import type { ReadVcfOptions } from "./read.ts";
import type { Parts } from "./reader.ts";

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
