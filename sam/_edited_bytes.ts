import { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import type { CigarElement } from "./cigar.ts";
import { addTag, tagName } from "./tags.ts";

/** The edits that change a record's size. */
export interface ByteEdits {
  /** Of at most 65,535 operations, in place of another such. The caller vouches that it fits. */
  cigar?: readonly CigarElement[];
  dropTags: readonly string[];
  addTags?: readonly [string, string | number][];
}

let spareBuilder: BamBuilder | undefined;

/**
 * Returns an edited copy of a record's bytes, whose fixed fields the caller may then set. It is for
 * work on whole files, where `SamRecord.with` would spend its time on bases that do not change.
 */
export function editedBytes(old: Uint8Array, edits: ByteEdits): Uint8Array {
  const { cigar, dropTags, addTags = [] } = edits;
  const builder = spareBuilder ?? new BamBuilder();
  const tags = bam.tagsAt(old, 0);
  builder.size = 0;
  if (cigar) {
    builder.raw(old, 0, bam.NAME + old[bam.NAME_SIZE]!);
    bam.setUint16(builder.bytes, bam.CIGAR_COUNT, cigar.length);
    for (const { operation, length } of cigar) {
      builder.operation(bam.OPERATIONS.indexOf(operation), length);
    }
  }
  builder.raw(old, cigar ? bam.basesAt(old, 0) : 0, tags);
  for (let tag = tags, end; tag < old.length; tag = end) {
    end = bam.tagEnd(old, tag);
    if (!dropTags.includes(tagName(old, tag))) builder.raw(old, tag, end);
  }
  for (const [name, value] of addTags) addTag(builder, name, value);
  const bytes = builder.bytes.slice(0, builder.size);
  bam.setInt32(bytes, 0, bytes.length - 4);
  spareBuilder = bytes.length < 1 << 20 ? builder : undefined;
  return bytes;
}
