/** Batches as the bytes of a format, on their way to a destination. */

import { withoutCompression } from "../compress/codec.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { checkChoice } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import { openOutput } from "../io/output.ts";
import type { BatchEncoder } from "../io/write_headed.ts";
import type { LineBatch } from "./batch.ts";
import type { VcfHeader } from "./header.ts";
import { LineBuilder } from "./line_builder.ts";
import type { WriteVcfOptions } from "./write.ts";

export type Encoder = BatchEncoder<LineBatch>;

export function formatOf(destination: Destination, options: WriteVcfOptions): "vcf" | "bcf" {
  const name = destination instanceof URL ? destination.pathname : destination;
  const isBcf = typeof name === "string" && /\.bcf$/i.test(withoutCompression(name));
  return checkChoice("format", options.format ?? (isBcf ? "bcf" : "vcf"), ["vcf", "bcf"]);
}

/** Opens a destination, compressed as its format asks. BCF is BGZF unless it is to be plain. */
export function openVcfOutput(
  destination: Destination,
  options: WriteVcfOptions,
): Promise<ByteSink> {
  if (formatOf(destination, options) === "vcf") return openOutput(destination, options);
  if (options.omitHeader) throw new TypeError("Cannot write BCF without its header");
  const compression = checkChoice("compression", options.compression ?? "bgzf", ["bgzf", "none"]);
  return openOutput(destination, { ...options, signal: options.signal, compression }, false);
}

/** Writes the header, unless the options omit it, and returns what writes the rest. */
export async function startEncoder(
  sink: ByteSink,
  header: VcfHeader,
  options: WriteVcfOptions,
): Promise<Encoder> {
  if (options.format === "bcf") {
    return await (await import("./bcf.ts")).bcfEncoder(sink, header, options);
  }
  if (!options.omitHeader) await sink.write(encodeText(header.text));
  const spare = new LineBuilder();
  return {
    async write(batch) {
      if (batch.length > 0) await sink.write(batch.text(spare));
    },
  };
}
