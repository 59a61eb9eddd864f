import type { Compression } from "../compress/codec.ts";
import { checkOptions } from "../internal/errors.ts";
import { firstLine } from "./first_line.ts";
import { Input, type ReadOptions } from "./input.ts";
import { type Format, sniffFormat } from "./sniff_format.ts";
import { openSource, type Source } from "./source.ts";
import { TextWindow } from "./text_window.ts";

/** What {@linkcode detectFormat} found. */
export interface DetectedFormat {
  /** `"empty"` is nothing but blank lines and comments. */
  format: Format | "empty" | "unknown";
  /** How the data is compressed. For an archive, how it is as a whole. */
  compression: Compression | "bzip2" | "xz";
  /** Present for an archive. The format is then that of its first sequence file. */
  archive?: "zip" | "tar";
}

/**
 * Tells format and compression from the first bytes, never from the name. It reads no further, so
 * it does not vouch for the rest. Like any reading, it uses up a stream.
 *
 * @example Usage
 * ```ts
 * import { detectFormat } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * const found = await detectFormat("examples/reads.fq.gz");
 * assert.deepEqual(found, { format: "fastq", compression: "bgzf" });
 * ```
 */
export async function detectFormat(
  source: Source,
  options: ReadOptions = {},
): Promise<DetectedFormat> {
  const input = new Input(openSource(source), {
    ...checkOptions(options),
    signal: options.signal,
    threads: 1,
  });
  const window = new TextWindow(new Uint8Array(16 * 1024), input.name);
  try {
    let format: DetectedFormat["format"] | undefined;
    while (!format) {
      window.commit(await input.read(window.room(Math.max(1024, window.pending))));
      const first = window.ready ? firstLine(window, false) : undefined;
      const line = first && firstLine(window, true);
      format = first && sniffFormat(first)?.format;
      if (line) format ??= line.length === 0 ? "empty" : sniffFormat(line)?.format ?? "unknown";
      if (window.pending > 64 << 20) format ??= "unknown";
    }
    const { compression, archive } = input.layers!;
    return { format, compression, ...archive && { archive } };
  } finally {
    await input.close();
  }
}
