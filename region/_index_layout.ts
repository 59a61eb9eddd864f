/**
 * The bytes of BAI (SAM specification, section 5.2), TBI and CSI. All three are a head, each
 * contig's bins with their chunks, and a count of unplaced records. They differ in how they give
 * the first record that can matter to a window: BAI and TBI list it for every window, after the
 * bins, and CSI with each bin.
 */

import { ParseError } from "../internal/errors.ts";
import { sniffFormat } from "../io/sniff_format.ts";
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
  contigs: number[];
  /** Where the four numbers of each contig's pseudo-bin are, or 0. */
  metadata: number[];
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
  const contigs: number[] = [];
  const metadata: number[] = [];
  for (let left = format === "tbi" ? lead : next(); left > 0; left--) {
    contigs.push(at);
    let found = 0;
    for (let bins = next(); bins > 0; bins--) {
      const bin = next();
      if (isCsi) skip(8);
      const chunks = next();
      if (bin === pseudoBin && chunks === 2) found = at;
      else if (bin >= binCount) throw fault(`it has a bin ${bin}, expected under ${binCount}`);
      skip(16 * chunks);
    }
    metadata.push(found);
    if (!isCsi) skip(8 * next());
  }
  const left = bytes.length - at;
  if (left !== 0 && left !== 8) throw fault(`${left} bytes follow its contigs, expected 0 or 8`);
  const unplaced = left ? Number(view.getBigUint64(at, true)) : undefined;
  return { format, minShift, depth, auxiliary, contigs, metadata, unplaced };
}

/** Collects little-endian numbers. */
export class LayoutWriter {
  #view = new DataView(new ArrayBuffer(1024));
  #size = 0;

  get bytes(): Uint8Array {
    return new Uint8Array(this.#view.buffer.slice(0, this.#size));
  }

  #claim(size: number): number {
    if (this.#size + size > this.#view.byteLength) {
      const larger = new Uint8Array(2 * (this.#size + size));
      larger.set(new Uint8Array(this.#view.buffer));
      this.#view = new DataView(larger.buffer);
    }
    return (this.#size += size) - size;
  }

  uint32(...values: number[]): void {
    for (const value of values) {
      const at = this.#claim(4);
      this.#view.setUint32(at, value, true);
    }
  }

  uint64(value: bigint): void {
    const at = this.#claim(8);
    this.#view.setBigUint64(at, value, true);
  }

  append(bytes: Uint8Array): void {
    const at = this.#claim(bytes.length);
    new Uint8Array(this.#view.buffer).set(bytes, at);
  }
}
