import { Buffer } from "node:buffer";
import { crc32, deflateRawSync } from "node:zlib";
import { join } from "./_fixtures.ts";

export const A =
  "@a1 one\nACGTACGTACGTACGTACGTTTGA\n+\nIIIIIIIIIIIIIIIIIIII5555\n@a2\nGGGGGGGGCCCCCCCC\n+\nFFFFFFFFFFFFFFFF\n";
export const B = "@b1\nTTGA\n+\n#5I5\n";

const bytes = (base64) => join(Buffer.from(base64, "base64"));

/** `A`, `B` and nothing, as the tools of these names pack them. */
export const PACKED = {
  bzip2: [
    bytes(
      "QlpoMTFBWSZTWW3VZQAAAAt/AEQUQABACDIAaaAEACIBoABUNQAGjTTAyRHqD0wp6h1qNn4W2dJqXFiDORCWBRqi" +
        "GO6qgwpDHGQKCPwrM4u5IpwoSDbqsoAA",
    ),
    bytes(
      "QlpoMTFBWSZTWWDGqyIAAATfAAAQCAgiAGCgBAAQACAAIgGhkIBpponALZHaK2KXi7kinChIMGNVkQA=",
    ),
    bytes(
      "QlpoMRdyRThQkAAAAAA=",
    ),
  ],
  xz: [
    bytes(
      "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGc4ABjAC1dACAYQiIDtsd2nUfSa48zRVC1QAbBB7Sy2HXivp4lI2LkRn/e" +
        "5Ld4uVCojlKKgAAAAABmkRSaSa5mqAABSWQm5OJLH7bzfQEAAAAABFla",
    ),
    bytes(
      "/Td6WFoAAAFpIt42AgAhAQwAAACPmEGcAQAPQGIxClRUR0EKKwojNUk1CgAZ3LTnAAEkEOlE2cyQQpkNAQAAAAAB" +
        "WVo=",
    ),
    bytes(
      "/Td6WFoAAATm1rRGAAAAABzfRCEftvN9AQAAAAAEWVo=",
    ),
  ],
  zstd: [
    bytes(
      "KLUv/QRojQEAFAJAYTEgb25lCkFDR1RUVEdBCisKSTUKQGEyCkdDCisKRgoGIFAfneQrq8Al4ZCdBHmWRHE=",
    ),
    bytes(
      "KLUv/SQQgQAAQGIxClRUR0EKKwojNUk1CpNUpHM=",
    ),
    bytes(
      "KLUv/SQAAQAAmenYUQ==",
    ),
  ],
};

/** `B`, from `xz -0 --check=sha256`. */
export const XZ_SHA256 = bytes(
  "/Td6WFoAAArh+wyhAgAhAQwAAACPmEGcAQAPQGIxClRUR0EKKwojNUk1CgAdW1v0brgcVeauQAOcIK5owpO8vOh6" +
    "uctJqXam1fhS2gABQBBK6kjNGJtLmgEAAAAAClla",
);

/** A little-endian number. */
export const uint = (size, value) =>
  Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) % 256);

/** Builds a zip archive as APPNOTE.TXT lays it out. `descriptor` is "signed" or "bare". */
export function zip(files, { method = 8, descriptor, zip64, flags = 0, pack } = {}) {
  let [body, directory] = [join(), join()];
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [join(path), join(content)];
    const packed = pack ?? (method === 8 ? deflateRawSync(data) : data);
    const sums = (width) =>
      join(uint(4, crc32(data)), uint(width, packed.length), uint(width, data.length));
    const common = join(
      uint(2, 45),
      uint(2, flags | (descriptor ? 8 : 0)),
      uint(2, method),
      uint(4, 0),
    );
    const sizes = [data, packed].map(({ length }) => uint(8, descriptor ? 0 : length));
    const extra = zip64 ? join(uint(2, 1), uint(2, 16), ...sizes) : [];
    const stated = descriptor ? new Uint8Array(12) : sums(4);
    if (zip64) stated.fill(0xff, 4);
    directory = join(
      directory,
      "PK\x01\x02",
      uint(2, 45),
      common,
      sums(4),
      uint(2, name.length),
      uint(12, 0),
      uint(4, body.length),
      name,
    );
    body = join(
      body,
      "PK\x03\x04",
      common,
      stated,
      uint(2, name.length),
      uint(2, extra.length),
      name,
      extra,
      packed,
    );
    if (descriptor) {
      body = join(body, descriptor === "bare" ? "" : "PK\x07\x08", sums(zip64 ? 8 : 4));
    }
  }
  const count = uint(2, Object.keys(files).length);
  return join(
    body,
    directory,
    "PK\x05\x06",
    uint(4, 0),
    count,
    count,
    uint(4, directory.length),
    uint(4, body.length),
    uint(2, 0),
  );
}

/** One ustar header and its data. */
export function tarEntry(path, content, { type = "0", size } = {}) {
  const [header, data] = [new Uint8Array(512), join(content)];
  header.set(join(path));
  header.set(size ?? join(data.length.toString(8).padStart(11, "0")), 124);
  header.set(join(" ".repeat(8), type), 148);
  header.set(join("ustar\0", "00"), 257);
  header.set(join(header.reduce((a, b) => a + b, 0).toString(8).padStart(6, "0"), "\0"), 148);
  return join(header, data, new Uint8Array(-data.length & 511));
}

export const TAR_END = new Uint8Array(1024);

export const tar = (files) =>
  join(...Object.entries(files).map((file) => tarEntry(...file)), TAR_END);
