/** Decompressed bytes as a header and batches. */

import { startsWith } from "../internal/ascii.ts";
import { prepend } from "../internal/byte_source.ts";
import { Slabs } from "../internal/slabs.ts";
import { limitsOf } from "../io/parsing.ts";
import { pump, type PumpInput } from "../io/pump.ts";
import { readHead } from "../io/read_records.ts";
import { TextWindow } from "../io/text_window.ts";
import { BAM_MAGIC, takeBamHeader } from "./bam_header.ts";
import { BamParser } from "./bam_parser.ts";
import type { ReadSamOptions } from "./read.ts";
import type { Parts } from "./reader.ts";
import { SamParser } from "./sam_parser.ts";

/** Tells SAM, BAM and CRAM apart, and yields the header and the batches of a whole file. */
export async function* decodeAlignments(input: PumpInput, options: ReadSamOptions): Parts {
  const limits = limitsOf(options);
  const slabs = new Slabs();
  const window = new TextWindow(slabs.bytes(), options.name);
  try {
    const head = await readHead(window, input);
    if (startsWith(head, "CRAM") && head[4]! < 9) {
      const whole = { read: (into: Uint8Array) => input.read(into), close: () => input.close() };
      return yield* (await import("./cram.ts")).decodeCram(prepend(head, whole), options);
    }
    if (!startsWith(head, BAM_MAGIC)) {
      const parser = new SamParser(window, { ...options, ...limits });
      return yield* pump(window, input, options.signal, () => parser.parts());
    }
    let parser: BamParser | undefined;
    yield* pump(window, input, options.signal, function* () {
      if (!parser) {
        const header = takeBamHeader(window, limits.maxHeaderBytes, options.onWarning);
        if (!header) return;
        parser = new BamParser(window, slabs, header, limits.maxRecordBytes);
        yield header;
      }
      yield* parser.batches();
    });
  } finally {
    slabs.release();
  }
}
