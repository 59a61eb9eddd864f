import { encodeText } from "../../internal/text.ts";

/** A name that records refer to by its index. A key has its `Type` for each kind that it is of. */
export interface Entry {
  index: number;
  name: string;
  bytes: Uint8Array;
  FILTER?: string;
  INFO?: string;
  FORMAT?: string;
}

/** One dictionary. It finds a name from its bytes, with no string made. */
export class Names {
  /** By index. It has gaps where a tool has removed lines from the header. */
  readonly entries: (Entry | undefined)[] = [];
  #byHash = new Map<number, Entry[]>();

  add(name: string, index: number): Entry {
    const bytes = encodeText(name);
    const entry = { index, name, bytes, FILTER: undefined, INFO: undefined, FORMAT: undefined };
    const hash = hashOf(bytes, 0, bytes.length);
    this.#byHash.set(hash, [...this.#byHash.get(hash) ?? [], entry]);
    return this.entries[index] = entry;
  }

  get(name: string): Entry | undefined {
    const bytes = encodeText(name);
    return this.find(bytes, 0, bytes.length);
  }

  find(text: Uint8Array, from: number, to: number): Entry | undefined {
    for (const entry of this.#byHash.get(hashOf(text, from, to)) ?? []) {
      const { bytes } = entry;
      let same = 0;
      while (same < bytes.length && bytes[same] === text[from + same]) same++;
      if (same === bytes.length && same === to - from) return entry;
    }
  }
}

/** FNV-1a, cut to what a `Map` takes as a small integer. */
function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  while (from < to) hash = Math.imul(hash ^ bytes[from++]!, 0x01000193);
  return hash >>> 2;
}
