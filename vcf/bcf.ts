/** BCF, loaded only when it is met: a decoder to batches of lines, and an encoder from them. */

import type { ByteSink } from "../internal/byte_sink.ts";
import { ParseError } from "../internal/errors.ts";
import type { PumpInput } from "../io/pump.ts";
import type { Encoder } from "./encoder.ts";
import type { VcfHeader } from "./header.ts";
import type { ReadVcfOptions } from "./read.ts";
import type { Parts } from "./reader.ts";
import type { WriteVcfOptions } from "./write.ts";

/** Takes decompressed bytes from the magic on. Yields the header, and then lent batches. */
export function decodeBcf(_input: PumpInput, options: ReadVcfOptions): Parts {
  const reason = "Cannot read BCF: convert it to VCF first";
  throw new ParseError("wrong-format", reason, { source: options.name });
}

/** Takes a sink that compresses. Writes the header, unless `omitHeader` says that it appends. */
export function bcfEncoder(
  _sink: ByteSink,
  _header: VcfHeader,
  _options: WriteVcfOptions,
): Promise<Encoder> {
  throw new TypeError("Cannot write BCF: write VCF instead");
}
