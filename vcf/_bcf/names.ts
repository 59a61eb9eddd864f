import { decodeText, encodeText } from "../../internal/text.ts";

/** A name that records refer to by its index. A key has its `Type` for each kind that it is of. */
export class Entry {
  readonly index: number;
  readonly name: string;
  FILTER: string | undefined;
  INFO: string | undefined;
  FORMAT: string | undefined;
  #bytes: Uint8Array | undefined;

  constructor(name: string, index: number) {
    this.index = index;
    this.name = name;
  }

  /** Once made they are kept, and take several times the room of all the rest. */
  get bytes(): Uint8Array {
    return this.#bytes ??= encodeText(this.name);
  }
}

/** How many names are remembered by their hashes. There may be a million contigs. */
const RECENT = 4096;

/** One dictionary. It finds a name from its bytes, with no string made if it did so lately. */
export class Names {
  /** By index. It has gaps where a tool has removed lines from the header. */
  readonly entries: (Entry | undefined)[] = [];
  #byName = new Map<string, Entry>();
  #recent = new Map<number, Entry>();

  add(name: string, index: number): Entry {
    const entry = new Entry(name, index);
    this.#byName.set(name, entry);
    return this.entries[index] = entry;
  }

  get(name: string): Entry | undefined {
    return this.#byName.get(name);
  }

  find(text: Uint8Array, from: number, to: number): Entry | undefined {
    const hash = hashOf(text, from, to);
    const known = this.#recent.get(hash);
    if (known) {
      const { name } = known;
      let same = 0;
      while (text[from + same]! < 0x80 && name.charCodeAt(same) === text[from + same]) same++;
      if (same === name.length && same === to - from) return known;
    }
    const entry = this.get(decodeText(text.subarray(from, to)));
    if (this.#recent.size === RECENT) this.#recent.clear();
    if (entry) this.#recent.set(hash, entry);
    return entry;
  }
}

/** FNV-1a, cut to what a `Map` takes as a small integer. */
function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  while (from < to) hash = Math.imul(hash ^ bytes[from++]!, 0x01000193);
  return hash >>> 2;
}
