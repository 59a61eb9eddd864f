/**
 * The bytes of BAI (SAM specification, section 5.2), TBI and CSI. All three are a head, each
 * contig's bins with their chunks, and a count of unplaced records. They differ in how they give
 * the first record that can matter to a window: BAI and TBI list it for every window, after the
 * bins, and CSI with each bin.
 */

import { ParseError } from "../internal/errors.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import type { VirtualPlace } from "../io/virtual_offset.ts";
import { firstBin, FIXED_DEPTH, FIXED_SHIFT, MAX_DEPTH, metadataBin } from "./_bins.ts";

export type IndexFormat = "bai" | "csi" | "tbi";

export const MAGIC = { bai: 0x01494142, csi: 0x01495343, tbi: 0x01494254 } as const;

/** The size of tabix's six settings, which the size of its names follows. */
export const TABIX_SETTINGS_SIZE = 24;

/** Where the parts of an index are in its bytes. */
export interface Layout {
  format: IndexFormat;
  minShift: number;
  depth: number;
  auxiliary: Uint8Array;
  /** Where each contig's count of bins is. */
  contigs: Uint32Array;
  /** Where the four numbers of each contig's pseudo-bin are, or 0. */
  metadata: Uint32Array;
  unplaced: number | undefined;
}

export function invalidIndex(reason: string, source?: string, byteOffset?: number): ParseError {
  const message = `Cannot parse the index: ${reason}. \`seqs index\` makes a new one`;
  return new ParseError("invalid-index", message, { source, byteOffset });
}

/** Tells the format from the first bytes, or throws. */
export function formatOf(head: Uint8Array, source: string | undefined): IndexFormat {
  const magic = head[0]! | head[1]! << 8 | head[2]! << 16 | head[3]! << 24;
  const format = (["bai", "csi", "tbi"] as const).find((format) => MAGIC[format] === magic);
  if (format) return format;
  const sign = head.length === 0 ? "an empty file" : sniffFormat(head)?.looksLike;
  const reason = "Cannot parse the index: expected BAI, CSI or TBI";
  const position = { source, byteOffset: 0 };
  throw new ParseError("wrong-format", reason + (sign ? `. It looks like ${sign}` : ""), position);
}

/** Walks all of an index. Every count is held against the bytes left before anything is made. */
export function scanLayout(bytes: Uint8Array, source: string | undefined): Layout {
  const format = formatOf(bytes, source);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 4;
  const fault = (reason: string): ParseError => invalidIndex(reason, source, at);
  const skip = (size: number): void => {
    if (size > bytes.length - at) throw fault(`it is cut short at byte ${bytes.length}`);
    at += size;
  };
  const next = (): number => (skip(4), view.getUint32(at - 4, true));

  const isCsi = format === "csi";
  const [minShift, depth] = isCsi ? [next(), next()] : [FIXED_SHIFT, FIXED_DEPTH];
  if (depth > MAX_DEPTH || minShift + 3 * depth > 63) {
    throw fault(`${depth} levels over windows of 2^${minShift} bases are too many`);
  }
  // Before the auxiliary data, CSI gives its size and TBI the number of contigs.
  const lead = format === "bai" ? 0 : next();
  const auxiliaryStart = at;
  skip(format === "tbi" ? TABIX_SETTINGS_SIZE : lead);
  if (format === "tbi") skip(next());
  const auxiliary = bytes.subarray(auxiliaryStart, at);

  const [binCount, pseudoBin] = [firstBin(depth + 1), metadataBin(depth)];
  const count = format === "tbi" ? lead : next();
  // A contig takes four bytes at the least, so a false count is met before these are full.
  const contigs = new Uint32Array(Math.min(count, (bytes.length - at) / 4));
  const metadata = new Uint32Array(contigs.length);
  for (let contig = 0; contig < count; contig++) {
    contigs[contig] = at;
    let found = 0;
    for (let bins = next(); bins > 0; bins--) {
      const bin = next();
      if (isCsi) skip(8);
      const chunks = next();
      if (bin === pseudoBin && chunks === 2) found = at;
      else if (bin >= binCount) throw fault(`it has a bin ${bin}, expected under ${binCount}`);
      skip(16 * chunks);
    }
    metadata[contig] = found;
    if (!isCsi) skip(8 * next());
  }
  const left = bytes.length - at;
  if (left !== 0 && left !== 8) throw fault(`${left} bytes follow its contigs, expected 0 or 8`);
  const unplaced = left ? Number(view.getBigUint64(at, true)) : undefined;
  return { format, minShift, depth, auxiliary, contigs, metadata, unplaced };
}

/** Returns what `write` writes. It is run twice, first to learn the size. */
export function layOut(write: (out: LayoutWriter) => void): Uint8Array {
  const trial = new LayoutWriter();
  write(trial);
  const bytes = new Uint8Array(trial.size);
  write(new LayoutWriter(bytes));
  return bytes;
}

/** Writes little-endian numbers, or with nowhere to put them only counts their bytes. */
export class LayoutWriter {
  size = 0;
  #bytes: Uint8Array | undefined;
  #view: DataView | undefined;

  constructor(bytes?: Uint8Array) {
    this.#bytes = bytes;
    this.#view = bytes && new DataView(bytes.buffer);
  }

  /** Takes the low 32 bits. */
  uint32(value: number): void {
    this.#view?.setUint32(this.size, value, true);
    this.size += 4;
  }

  uint64(value: number): void {
    this.uint32(value);
    this.uint32(value / 2 ** 32);
  }

  /** Writes a virtual offset. */
  offset({ block, within }: VirtualPlace): void {
    this.uint32(block << 16 | within);
    this.uint32(block / 2 ** 16);
  }

  append(bytes: Uint8Array): void {
    this.#bytes?.set(bytes, this.size);
    this.size += bytes.length;
  }
}
