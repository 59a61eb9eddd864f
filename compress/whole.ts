/** For formats that hold compressed data of a stated size inside framing of their own. */

import { fromChunks } from "../internal/byte_source.ts";
import { type Flater, loadEngine } from "./_engine.ts";
import { GzipDecoder } from "./_gzip_decoder.ts";
import { CODECS } from "./decompress.ts";

/** The CRC-32 of gzip. */
export type Crc32 = (bytes: Uint8Array) => number;

export async function loadCrc32(): Promise<Crc32> {
  const engine = await loadEngine();
  return (bytes) => engine.crc32(bytes, 0) >>> 0;
}

let inflater: Flater | undefined;

/**
 * Decompresses `data` and checks its checksums. Returns one byte more than `size` if it holds more,
 * so the caller has only the length to check.
 */
export async function decompressWhole(
  codec: "gzip" | "bzip2" | "xz",
  data: Uint8Array,
  size: number,
): Promise<Uint8Array> {
  const output = new Uint8Array(size + 1);
  let filled = 0;
  if (codec === "gzip") {
    const engine = await loadEngine();
    const start = { source: undefined, offset: 0, needsEndMarker: false };
    const decoder = new GzipDecoder(engine, inflater ??= engine.inflater(), start);
    decoder.write(data);
    decoder.write(undefined);
    while (!decoder.done && filled <= size) filled += decoder.read(output.subarray(filled));
    return output.subarray(0, filled);
  }
  const [{ Cursor }, { decode }] = await Promise.all([import("./_cursor.ts"), CODECS[codec]()]);
  const chunks = [data];
  const source = fromChunks(() => Promise.resolve(chunks.pop()), () => {});
  for await (const chunk of decode(new Cursor(source, codec, undefined))) {
    const part = chunk.subarray(0, output.length - filled);
    output.set(part, filled);
    if ((filled += part.length) > size) break;
  }
  return output.subarray(0, filled);
}
