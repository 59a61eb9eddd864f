/** For formats that hold compressed data of a stated size inside framing of their own. */

import { fromChunks } from "../internal/byte_source.ts";
import { type Flater, loadInflating } from "./_engine.ts";
import { GzipDecoder } from "./_gzip_decoder.ts";
import { CODECS } from "./decompress.ts";

/** The CRC-32 of gzip. */
export type Crc32 = (bytes: Uint8Array) => number;

export async function loadCrc32(): Promise<Crc32> {
  const engine = await loadInflating();
  return (bytes) => engine.crc32(bytes, 0) >>> 0;
}

let inflater: Flater | undefined;

/** Decompresses `data` into `output`, checks its checksums, and tells whether it fits exactly. */
export async function decompressWhole(
  codec: "gzip" | "bzip2" | "xz",
  data: Uint8Array,
  output: Uint8Array,
): Promise<boolean> {
  let filled = 0;
  if (codec === "gzip") {
    const engine = await loadInflating();
    const start = { source: undefined, offset: 0, needsEndMarker: false };
    const decoder = new GzipDecoder(engine, inflater ??= engine.inflater(), start);
    decoder.write(data);
    decoder.write(undefined);
    // With room for a byte too many, the decoder goes on to the trailer.
    while (!decoder.done && filled <= output.length) {
      filled += decoder.read(filled < output.length ? output.subarray(filled) : new Uint8Array(1));
    }
    return filled === output.length;
  }
  const [{ Cursor }, { decode }] = await Promise.all([import("./_cursor.ts"), CODECS[codec]()]);
  const chunks = [data];
  const source = fromChunks(() => Promise.resolve(chunks.pop()), () => {});
  for await (const chunk of decode(new Cursor(source, codec, undefined))) {
    if (chunk.length > output.length - filled) return false;
    output.set(chunk, filled);
    filled += chunk.length;
  }
  return filled === output.length;
}
