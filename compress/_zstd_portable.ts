import { Decompress } from "fzstd";
import { concat } from "../internal/text.ts";
import { readUint } from "./_cursor.ts";
import { Xxh64 } from "./_xxh64.ts";
import type { ZstdEngine } from "./_zstd.ts";

/** The engine for hosts without zstd. `fzstd` steps over the checksum, so it is verified here. */
export const portableZstd: ZstdEngine = {
  // It reads an offset from 32 bits that start anywhere in a byte, so longer ones come out wrong.
  maxWindow: 2 ** 25,
  start() {
    const hash = new Xxh64();
    const chunks: Uint8Array[] = [];
    const stream = new Decompress((chunk) => {
      hash.update(chunk);
      chunks.push(chunk);
    });
    let header: Uint8Array | undefined;
    return {
      push(part, isChecksum) {
        if (isChecksum) {
          if (readUint(part, 0, 4) === Number(BigInt.asUintN(32, hash.digest()))) return [];
          throw new Error("Wrong checksum");
        }
        // With the flag for a checksum cleared, the frame ends for it at the last block.
        if (!header) header = part.with(4, part[4]! & ~4);
        else {
          // It waits for 18 bytes unless told that no more will come, and a frame can be shorter.
          stream.push(concat([header, part]), Boolean(part[0]! & 1));
          header = new Uint8Array();
        }
        return chunks.splice(0);
      },
      close() {},
    };
  },
};
