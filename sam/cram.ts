/** Where CRAM meets the reader and the writer, which load this file only when they need it. */

import type { IndexedFasta } from "../fasta/indexed_fasta.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import type { ByteSource } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import type { Encoder } from "./encoder.ts";
import type { SamHeader } from "./header.ts";
import type { ReadSamOptions } from "./read.ts";
import type { Parts } from "./reader.ts";
import type { WriteSamOptions } from "./write.ts";

/** Options for reading or writing CRAM. */
export interface CramOptions {
  /** The FASTA that the reads were aligned to. SAM and BAM do not need it. */
  reference?: string | URL | IndexedFasta;
}

/** Yields the header and the batches of a CRAM file, given from its first byte. */
export function decodeCram(_input: ByteSource, options: ReadSamOptions): Parts {
  const reason = "Cannot read CRAM: only SAM and BAM are supported";
  throw new ParseError("wrong-format", reason, { source: options.name, byteOffset: 0 });
}

/** Writes the start of a CRAM file, and returns what writes the rest. */
export function cramEncoder(
  _sink: ByteSink,
  _header: SamHeader,
  _options: WriteSamOptions,
): Promise<Encoder> {
  return Promise.reject(new TypeError("Cannot write CRAM: only SAM and BAM are supported"));
}
