import type * as Zlib from "node:zlib";
import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { builtin } from "../internal/host.ts";
import { hostFlater } from "./_engine.ts";

const PIECE_SIZE = 128 * 1024;

/** Always with a checksum. zstd has no level that only stores, and takes 0 for its default. */
function settings(zlib: typeof Zlib, level: number): Zlib.ZstdOptions {
  const { ZSTD_c_checksumFlag, ZSTD_c_compressionLevel } = zlib.constants;
  return { params: { [ZSTD_c_checksumFlag]: 1, [ZSTD_c_compressionLevel]: level || 1 } };
}

/** Compresses one piece of a file as a frame that stands alone. */
export function zstdFrame(bytes: Uint8Array, level: number): Uint8Array {
  const zlib = builtin<typeof Zlib>("node:zlib")!;
  return zlib.zstdCompressSync(bytes, settings(zlib, level));
}

/** Writes one frame, so that a cut anywhere is noticed. */
export function zstdSink(sink: ByteSink, level: number): ByteSink {
  const zlib = builtin<typeof Zlib>("node:zlib")!;
  const encoder = hostFlater(
    zlib.createZstdCompress(settings(zlib, level)),
    zlib.constants.ZSTD_e_end,
  );
  const out = new Uint8Array(2 * PIECE_SIZE);
  let isOpen = true;
  const encode = async (input: Uint8Array, finish: boolean): Promise<void> => {
    while (isOpen) {
      const { consumed, produced, fault } = encoder.step(input, out, finish);
      if (fault) throw new Error(`Cannot compress as zstd: ${fault}`);
      input = input.subarray(consumed);
      if (produced > 0) await sink.write(out.subarray(0, produced));
      if (input.length === 0 && produced < out.length) return;
    }
  };
  const release = (): void => {
    if (isOpen) encoder.close();
    isOpen = false;
  };
  return {
    async write(bytes) {
      for (let at = 0; at < bytes.length; at += PIECE_SIZE) {
        await encode(bytes.subarray(at, at + PIECE_SIZE), false);
        await breathe();
      }
    },
    async close() {
      await encode(new Uint8Array(), true);
      release();
      await sink.close();
    },
    abort(reason) {
      release();
      return sink.abort(reason);
    },
  };
}
