// deno-lint-ignore-file no-control-regex

import { blockSizeAt } from "./_bgzf_block.ts";

/** A way of compressing that this package writes. BGZF is gzip that also allows random access. */
export type Compression = "gzip" | "bgzf" | "none";

/** Containers that are recognised, so as to be named when they are refused. */
const OTHERS = {
  bzip2: { magic: /^BZh[1-9]/, extension: /\.t?bz2?$/i },
  xz: { magic: /^\xfd7zX/, extension: /\.t?xz$/i },
  zstd: { magic: /^\x28\xb5\x2f\xfd/, extension: /\.t?zstd?$/i },
  zip: { magic: /^PK\x03\x04/, extension: /\.zip$/i },
  lz4: { magic: /^\x04\x22\x4d\x18/, extension: /\.lz4$/i },
  "7z": { magic: /^7z\xbc\xaf/, extension: /\.7z$/i },
};

export type OtherContainer = keyof typeof OTHERS;

/** {@linkcode sniffCompression} needs this many bytes, and 18 to tell BGZF from gzip. */
export const MAGIC_SIZE = 4;

export function sniffCompression(head: Uint8Array): Compression | OtherContainer {
  if (head[0] === 0x1f && (head[1] === 0x8b || head.length === 1)) {
    return blockSizeAt(head, 0) > 0 ? "bgzf" : "gzip";
  }
  const names = Object.keys(OTHERS) as OtherContainer[];
  const start = String.fromCharCode(...head.subarray(0, MAGIC_SIZE));
  return names.find((name) => OTHERS[name].magic.test(start)) ?? "none";
}

/** Returns the compression that an output's name asks for, or throws if it cannot be written. */
export function compressionForName(name: string): Compression {
  if (/\.(tar|tar\.gz|tgz)$/i.test(name)) return refuse("tar");
  if (/\.(gz|gzip|bgz|bgzf)$/i.test(name)) return "bgzf";
  const other = Object.entries(OTHERS).find(([, { extension }]) => extension.test(name));
  return other ? refuse(other[0]) : "none";

  function refuse(kind: string): never {
    throw new TypeError(`Cannot write ${name}: ${kind} output is not supported. Use .gz`);
  }
}
