/** A data container is a compression header, then slices of records (CRAM 3, section 8.5). */

import type { Crc32 } from "../../compress/whole.ts";
import { type Block, COMPRESSION_HEADER, readBlock, SLICE_HEADER } from "./block.ts";
import { type Container, type Extent, readExtent } from "./container.ts";
import { Cursor, Damage } from "./cursor.ts";

export interface Slice extends Extent {
  /** Where it starts in its container's data, as a landmark or a CRAI gives it. */
  offset: number;
  /** Its size there, with all its blocks. */
  size: number;
  /** The external block that holds its stretch of the reference, or -1. */
  embeddedId: number;
  /** The MD5 of that stretch in hexadecimal, if it is stated. */
  md5: string | undefined;
  /** The core block and the external ones. */
  blocks: Block[];
}

/** A container's blocks, with their CRCs checked but not yet decompressed. */
export interface Contents {
  compressionHeader: Block;
  slices: Slice[];
}

export function readContents(container: Container, check: Crc32): Contents {
  const crc32 = container.isOld ? undefined : check;
  const cursor = new Cursor(container.data, "a block");
  const compressionHeader = readBlock(cursor, crc32);
  if (compressionHeader.type !== COMPRESSION_HEADER) {
    throw new Damage("it does not start with a compression header");
  }
  const slices: Slice[] = [];
  while (cursor.left > 0) slices.push(readSlice(cursor, crc32));
  const count = slices.reduce((sum, slice) => sum + slice.recordCount, 0);
  if (count !== container.recordCount) {
    throw new Damage(`its slices hold ${count} records, expected ${container.recordCount}`);
  }
  return { compressionHeader, slices };
}

function readSlice(cursor: Cursor, crc32: Crc32 | undefined): Slice {
  const offset = cursor.at;
  const { type, method, data } = readBlock(cursor, crc32);
  if (type !== SLICE_HEADER || method !== 0) throw new Damage("a slice lacks its header");
  const header = new Cursor(data, "a slice header");
  const extent = readExtent(header, !crc32);
  if (extent.recordCount < 0) throw new Damage(`a slice has ${extent.recordCount} records`);
  const blockCount = header.itf8();
  header.itf8Array(); // The blocks' IDs, which they state themselves.
  const embeddedId = header.itf8();
  const digest = header.take(16);
  const md5 = digest.some(Boolean)
    ? Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("")
    : undefined;
  const blocks: Block[] = [];
  while (blocks.length < blockCount) blocks.push(readBlock(cursor, crc32));
  return { ...extent, offset, size: cursor.at - offset, embeddedId, md5, blocks };
}
