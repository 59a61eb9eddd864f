import type { ByteSource } from "../internal/byte_source.ts";
import { gunzip } from "./_gunzip.ts";
import { aBlockBehind } from "./blocks.ts";

/**
 * Inflates whole BGZF blocks from the middle of a file. A query may stop anywhere, so no data is
 * given before its checksum has been checked.
 */
export async function inflateRun(blocks: ByteSource, threads: number): Promise<ByteSource> {
  const data = await gunzip(blocks, {
    name: undefined,
    isBgzf: true,
    threads,
    onEnd({ trailing }) {
      if (trailing) throw trailing;
    },
  });
  return { read: aBlockBehind(data.read), close: data.close };
}
