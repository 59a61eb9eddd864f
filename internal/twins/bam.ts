/** The bits, by their codes, of the CIGAR operations that take bases of the read and the reference. */
const ON_QUERY = 0b110010011;
const ON_REFERENCE = 0b110001101;

/**
 * Passes over BAM records that are whole and plainly sound, from `offsets[count]` on, and returns
 * the new count, which is at most `most`. For each it sets its 0-based, exclusive end on the
 * reference in `ends`, and where the next starts in `offsets`. The record that it stops at may be
 * sound too, as one is with a stand-in for its CIGAR, or with enormous operations.
 */
export function scanBam(
  bytes: Uint8Array,
  end: number,
  contigs: number,
  largest: number,
  offsets: Int32Array,
  ends: Float64Array,
  count: number,
  most: number,
): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = offsets[count]!; count < most && at + 36 <= end; offsets[++count] = at) {
    const size = 4 + view.getUint32(at, true);
    if (size > end - at || size > largest) break;
    const cigar = at + 36 + bytes[at + 12]!;
    const operations = view.getUint16(at + 16, true);
    const bases = view.getUint32(at + 20, true);
    const tags = cigar + 4 * operations + Math.ceil(bases / 2) + bases;
    if (tags > at + size || cigar === at + 36 || bytes[cigar - 1] !== 0) break;
    if (!isPlaced(view, at + 4, contigs) || !isPlaced(view, at + 24, contigs)) break;
    if (!areTags(view, tags, at + size)) break;
    if (operations > 0 && view.getUint32(cigar, true) === bases * 16 + 4) break;

    let [onQuery, onReference, bits, kinds] = [0, 0, 0, 0];
    for (let next = cigar; next < cigar + 4 * operations; next += 4) {
      const operation = view.getInt32(next, true);
      onQuery += operation >>> 4 & -(ON_QUERY >> (operation & 15) & 1);
      onReference += operation >>> 4 & -(ON_REFERENCE >> (operation & 15) & 1);
      kinds |= 1 << (operation & 15);
      bits |= operation;
    }
    if (kinds >> 9 || (bits >>> 4) * operations >= 2 ** 31) break;
    const isMapped = !(bytes[at + 18]! & 4);
    if (onQuery !== bases && operations > 0 && bases > 0 && isMapped) break;
    ends[count] = view.getInt32(at + 8, true) + (isMapped ? onReference : 0);
    at += size;
  }
  return count;
}

/** Checks a contig, and the position that follows it. */
function isPlaced(view: DataView, at: number, contigs: number): boolean {
  return view.getInt32(at, true) + 1 >>> 0 <= contigs && view.getInt32(at + 4, true) >= -1;
}

const SIZES = /* @__PURE__ */ Uint8Array.from(
  { length: 256 },
  (_, byte) => Number("111224448"["AcCsSiIfd".indexOf(String.fromCharCode(byte))] ?? 0),
);

function areTags(view: DataView, tag: number, end: number): boolean {
  while (tag + 3 < end) {
    const type = view.getUint8(tag + 2);
    if (SIZES[type]) tag += 3 + SIZES[type]!;
    else if (type === 0x5a || type === 0x48) {
      for (tag += 3; tag < end && view.getUint8(tag) !== 0;) tag++;
      tag++;
    } else {
      const kind = view.getUint8(tag + 3);
      if (type !== 0x42 || !SIZES[kind] || kind === 0x41 || kind === 0x64) return false;
      if (tag + 8 > end) return false;
      tag += 8 + SIZES[kind]! * view.getUint32(tag + 4, true);
    }
  }
  return tag === end;
}
