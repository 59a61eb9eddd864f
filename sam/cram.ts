/** Where CRAM meets the reader and the writer, which load this file only when they need it. */

import type { IndexedFasta } from "../fasta/indexed_fasta.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import type { ByteSource } from "../internal/byte_source.ts";
import type { SeekableSource } from "../io/random_access.ts";
import type { Encoder } from "./encoder.ts";
import type { SamHeader } from "./header.ts";
import type { ReadSamOptions } from "./read.ts";
import type { Parts } from "./reader.ts";
import type { WriteSamOptions } from "./write.ts";

/** Options for reading or writing CRAM. */
export interface CramOptions {
  /** The FASTA that the reads were aligned to. SAM and BAM do not need it. */
  reference?: SeekableSource | IndexedFasta;
}

/** Options for reading CRAM. */
export interface ReadCramOptions extends CramOptions {
  /** Works out the `MD` and `NM` tags that a CRAM file does not store, as samtools does. */
  fillMd?: boolean;
  /** Gives the records of CRAM without bases or qualities, and so needs no reference. */
  omitBases?: boolean;
}

/** Yields the header and the batches of a CRAM file, given from its first byte. */
export async function* decodeCram(input: ByteSource, options: ReadSamOptions): Parts {
  yield* (await import("./_cram/read.ts")).decodeCram(input, options);
}

/** Writes the start of a CRAM file, and returns what writes the rest. */
export async function cramEncoder(
  sink: ByteSink,
  header: SamHeader,
  options: WriteSamOptions,
): Promise<Encoder> {
  return await (await import("./_cram/write/encoder.ts")).CramEncoder.start(sink, header, options);
}
