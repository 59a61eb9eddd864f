// deno-lint-ignore-file no-control-regex

import { builtin } from "../internal/host.ts";
import { blockSizeAt } from "./_bgzf_block.ts";

/** A way of compressing that this package writes. BGZF is gzip that also allows random access. */
export type Compression = "gzip" | "bgzf" | "zstd" | "none";

/** A way of compressing that this package reads. */
export type InputCompression = Compression | "bzip2" | "xz";

/** A kind of archive that this package reads. */
export type Archive = "zip" | "tar";

/** Containers other than gzip. The last two are recognised only to be named when refused. */
const OTHERS = {
  bzip2: { magic: /^BZh[1-9]/, extension: /\.t?bz2?$/i },
  xz: { magic: /^\xfd7zX/, extension: /\.t?xz$/i },
  zstd: { magic: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, extension: /\.zstd?$/i },
  zip: { magic: /^PK(\x03\x04|\x05\x06)/, extension: /\.zip$/i },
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

export const TAR_HEADER_SIZE = 512;

/** The oldest tar has no magic word, only its size, time and checksum in octal. */
const TAR = /^[^]{257}ustar(\0| {2}\0)|^[^]{124}([ 0-7]{11}[ \0]){2}[ 0-7]{6}(\0 |[ 0-7]\0)/;

export function sniffArchive(head: Uint8Array): Archive | undefined {
  if (sniffCompression(head) === "zip") return "zip";
  if (TAR.test(String.fromCharCode(...head.subarray(0, TAR_HEADER_SIZE)))) return "tar";
}

/** Tells whether the host has a zstd compressor. */
export function writesZstd(): boolean {
  return Boolean(builtin<{ createZstdCompress?: unknown }>("node:zlib")?.createZstdCompress);
}

/** Returns a file name without the extension that says how it is compressed, if it has one. */
export function withoutCompression(name: string): string {
  return name.replace(/\.(b?gz|gzip|bgzf|bz2?|xz|zstd?)$/i, "");
}

/** Returns the extension before any for compression, in lower case: `tsv` for `a.TSV.gz`. */
export function extensionOf(name = ""): string {
  return /\.(\w+)$/.exec(withoutCompression(name))?.[1]?.toLowerCase() ?? "";
}

/** Returns the compression that an output's name asks for, or throws if it cannot be written. */
export function compressionForName(name: string): Compression {
  if (/\.(tar(\.(b?gz|gzip|bgzf|zstd?))?|tgz|tzstd?)$/i.test(name)) return refuse("tar");
  if (/\.(gz|gzip|bgz|bgzf)$/i.test(name)) return "bgzf";
  if (OTHERS.zstd.extension.test(name)) {
    return writesZstd() ? "zstd" : refuse("in this runtime, zstd");
  }
  if (/\.(lzma|lz|lzo|br|rar)$/i.test(name)) return refuse(name.split(".").at(-1)!);
  const other = Object.entries(OTHERS).find(([, { extension }]) => extension.test(name));
  return other ? refuse(other[0]) : "none";

  function refuse(kind: string): never {
    throw new TypeError(`Cannot write ${name}: ${kind} output is not supported. Use .gz`);
  }
}
