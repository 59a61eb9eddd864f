/** What a container says of how its records are stored (CRAM 3, section 8.4). */

import { Cursor, Damage } from "./cursor.ts";
import { type Encoding, readEncoding } from "./encoding.ts";

export interface CompressionHeader {
  hasNames: boolean;
  /** Whether each position is the distance from the one before. */
  hasDeltas: boolean;
  needsReference: boolean;
  /** The base that a code stands for, at `reference base << 2 | code`. */
  substitutions: Uint8Array;
  /** The lists of tags that records have. A tag is its two letters and its type, as three bytes. */
  tagLists: number[][];
  /** By their two letters. */
  series: Map<string, Encoding>;
  tags: Map<number, Encoding>;
}

export function readCompressionHeader(bytes: Uint8Array): CompressionHeader {
  const whole = new Cursor(bytes, "its compression header");
  const forEachEntry = (read: (map: Cursor) => void): void => {
    const map = new Cursor(whole.take(whole.itf8()), whole.what);
    for (let left = map.itf8(); left > 0; left--) read(map);
  };
  const keyOf = (map: Cursor): string => String.fromCharCode(map.byte(), map.byte());
  const header: CompressionHeader = {
    hasNames: true,
    hasDeltas: true,
    needsReference: true,
    substitutions: substitutionsOf(new Uint8Array(5).fill(0b00_01_10_11)),
    tagLists: [],
    series: new Map(),
    tags: new Map(),
  };
  forEachEntry((map) => {
    const key = keyOf(map);
    if (key === "RN") header.hasNames = map.byte() !== 0;
    else if (key === "AP") header.hasDeltas = map.byte() !== 0;
    else if (key === "RR") header.needsReference = map.byte() !== 0;
    else if (key === "SM") header.substitutions = substitutionsOf(map.take(5));
    else if (key === "TD") header.tagLists = tagListsOf(map.take(map.itf8()));
    else map.byte(); // Flags of older versions.
  });
  forEachEntry((map) => header.series.set(keyOf(map), readEncoding(map)));
  forEachEntry((map) => header.tags.set(map.itf8(), readEncoding(map)));
  return header;
}

/** A byte for each of ACGTN holds the codes of the other four. Any other letter counts as N. */
function substitutionsOf(matrix: Uint8Array): Uint8Array {
  const table = new Uint8Array(256 << 2);
  for (const [row, base] of [..."NACGT"].entries()) {
    const codes = matrix[(row + 4) % 5]!;
    const bases = new Uint8Array(4).fill(0x4e);
    [..."ACGTN".replace(base, "")].forEach((other, i) => {
      bases[codes >> 6 - 2 * i & 3] = other.charCodeAt(0);
    });
    if (base !== "N") table.set(bases, base.charCodeAt(0) << 2);
    else for (let at = 0; at < table.length; at += 4) table.set(bases, at);
  }
  return table;
}

function tagListsOf(bytes: Uint8Array): number[][] {
  const cursor = new Cursor(bytes, "its tag dictionary");
  const lists: number[][] = [];
  while (cursor.left > 0) {
    const list: number[] = [];
    for (let first; cursor.left > 0 && (first = cursor.byte()) !== 0;) {
      list.push(first << 16 | cursor.byte() << 8 | cursor.byte());
    }
    if (lists.push(list) > 1 << 24) throw new Damage("its tag dictionary is impossibly long");
  }
  return lists;
}
