/** Batches as the bytes of a format, on their way to a destination. */

import { withoutCompression } from "../compress/codec.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { checkChoice } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import { openOutput } from "../io/output.ts";
import type { BatchEncoder } from "../io/write_headed.ts";
import { checkDeclared } from "./undeclared.ts";
import { encodeBamHeader } from "./bam_header.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";
import { samText } from "./sam_text.ts";
import type { WriteSamOptions } from "./write.ts";

export type Encoder = BatchEncoder<BamBatch>;

function nameOf(destination: Destination): string | undefined {
  if (typeof destination === "string") return destination;
  return destination instanceof URL ? destination.pathname : undefined;
}

export function formatOf(
  destination: Destination,
  options: WriteSamOptions,
): "sam" | "bam" | "cram" {
  const extension = /\.(bam|cram)$/i.exec(withoutCompression(nameOf(destination) ?? ""))?.[1];
  const format = options.format ?? (extension?.toLowerCase() as "bam" | "cram") ?? "sam";
  return checkChoice("format", format, ["sam", "bam", "cram"]);
}

/** Opens a destination, compressed as its format asks. */
export function openSamOutput(
  destination: Destination,
  options: WriteSamOptions,
): Promise<ByteSink> {
  const format = formatOf(destination, options);
  if (format === "sam") return openOutput(destination, options);
  const compression = format === "bam" ? "bgzf" : "none";
  const refusal = options.omitHeader
    ? "without its header"
    : (options.compression ?? compression) !== compression
    ? `with the compression "${options.compression}". Its \`level\` can be set`
    : options.append && format === "cram" && "at the end of a file";
  if (refusal) throw new TypeError(`Cannot write ${format.toUpperCase()} ${refusal}`);
  return openOutput(destination, { ...options, signal: options.signal, compression }, false);
}

/** Writes the header, unless the options omit it, and returns what writes the rest. */
export async function startEncoder(
  sink: ByteSink,
  header: SamHeader,
  options: WriteSamOptions,
): Promise<Encoder> {
  if (options.format === "cram") {
    const cram = await (await import("./cram.ts")).cramEncoder(sink, header, options);
    return {
      async write(batch) {
        checkDeclared(batch, "write CRAM");
        await cram.write(batch);
      },
      finish: async () => await cram.finish?.(),
    };
  }
  const isText = options.format === "sam";
  if (!options.omitHeader) {
    await sink.write(isText ? encodeText(header.text) : encodeBamHeader(header));
  }
  return {
    async write(batch) {
      if (isText) { for (const text of samText(batch)) await sink.write(text); }
      else if (batch.length > 0) {
        checkDeclared(batch, "write BAM");
        const packed = batch.runEnd(0) === batch.length ? batch : batch.clone();
        await sink.write(packed.run(0, packed.length));
      }
    },
  };
}
