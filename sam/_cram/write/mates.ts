/** Mates in one slice need not store what each can tell of the other (CRAM 3, section 10.4). */

import * as bam from "../../bam_layout.ts";
import { SAM_FLAGS } from "../../flags.ts";

/**
 * Returns for each record the index of the mate that it is linked to, or -1. Two are linked only if
 * every reader will work out exactly the fields that they have.
 */
export function linkMates(bytes: Uint8Array, offsets: readonly number[]): Int32Array {
  const { paired, secondary, supplementary } = SAM_FLAGS;
  const links = new Int32Array(offsets.length).fill(-1);
  const waiting = new Map<number, number>();
  offsets.forEach((at, index) => {
    if ((bam.uint16(bytes, at + bam.FLAG) & (paired | secondary | supplementary)) !== paired) {
      return;
    }
    let hash = 0;
    for (let i = at + bam.NAME; bytes[i]; i++) hash = Math.imul(hash ^ bytes[i]!, 0x01000193);
    const earlier = waiting.get(hash >>= 2);
    if (earlier === undefined || !areMates(bytes, offsets[earlier]!, at)) waiting.set(hash, index);
    else {
      waiting.delete(hash);
      links[links[index] = earlier] = index;
    }
  });
  return links;
}

function areMates(bytes: Uint8Array, a: number, b: number): boolean {
  for (let i = bam.NAME; i < bam.NAME + bytes[a + bam.NAME_SIZE]!; i++) {
    if (bytes[a + i] !== bytes[b + i]) return false;
  }
  const length = templateLength(bytes, a, b);
  return describes(bytes, a, b, length) && describes(bytes, b, a, -length);
}

/** As `a` would state it, or NaN where readers differ: on a tie, or a read that covers nothing. */
function templateLength(bytes: Uint8Array, a: number, b: number): number {
  if (bam.int32(bytes, a + bam.CONTIG) !== bam.int32(bytes, b + bam.CONTIG)) return 0;
  if ((bytes[a + bam.FLAG]! | bytes[b + bam.FLAG]!) & SAM_FLAGS.unmapped) return 0;
  const startA = bam.int32(bytes, a + bam.START), startB = bam.int32(bytes, b + bam.START);
  const endA = bam.endOf(bytes, a), endB = bam.endOf(bytes, b);
  if (startA === startB || startA === endA || startB === endB) return NaN;
  return Math.sign(startB - startA) * (Math.max(endA, endB) - Math.min(startA, startB));
}

function describes(bytes: Uint8Array, at: number, mate: number, length: number): boolean {
  // Each flag about the mate is one bit above the mate's own.
  const own = SAM_FLAGS.unmapped | SAM_FLAGS.reverse;
  return (bytes[at + bam.FLAG]! >> 1 & own) === (bytes[mate + bam.FLAG]! & own) &&
    bam.int32(bytes, at + bam.MATE_CONTIG) === bam.int32(bytes, mate + bam.CONTIG) &&
    bam.int32(bytes, at + bam.MATE_START) === bam.int32(bytes, mate + bam.START) &&
    bam.int32(bytes, at + bam.TEMPLATE_LENGTH) === length;
}
