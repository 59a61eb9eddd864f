import { ParseError, quote } from "../internal/errors.ts";

/** A barcode in its parts, one for each index, and the number of the sample it stands for. */
export interface Barcode {
  name: string;
  sample: number;
  parts: string[];
}

/** The letter at each place stands for the bases whose bits are set there: A 1, C 2, G 4, T 8. */
const IUPAC = "-ACMGRSVTWYHKDBN";

/** Codes 0 to 3 are the bases of a read. Only a barcode's N matches `UNKNOWN`. */
const UNKNOWN = 4;
/** The read ended before this place. */
const ABSENT = 5;
const CODES = 6;

const CODE_OF = new Uint8Array(256).fill(UNKNOWN);
for (const [code, letters] of ["Aa", "Cc", "Gg", "TtUu"].entries()) {
  for (const letter of letters) CODE_OF[letter.charCodeAt(0)] = code;
}

const CACHE_BITS = 16;

/** What {@linkcode BarcodeMatcher.match} returns when no barcode is near enough. */
export const NO_MATCH = -1;

/**
 * Finds the barcode within some mismatches, in each part, of what a read has. It compares with 32
 * barcodes at a time, a bit for each, and remembers its answers, since few reads bring news.
 */
export class BarcodeMatcher {
  /** Where each part starts among the places, and then where the last ends. */
  #starts = [0];
  #width: number;
  /** By barcode and place, a bit for each code that matches. */
  #accepts: Uint8Array[];
  /** By group of 32 barcodes, place and code, a bit for each barcode that does not match. */
  #misses: Int32Array;
  #over: Int32Array;
  #seen: Uint8Array;
  #cachedKeys: Uint8Array;
  #cached = new Int32Array(1 << CACHE_BITS);

  /** Throws if a read could match two samples. */
  constructor(barcodes: readonly Barcode[], mismatches: number) {
    for (let part = 0; part < barcodes[0]!.parts.length; part++) {
      const longest = barcodes.reduce((most, { parts }) => Math.max(most, parts[part]!.length), 0);
      this.#starts.push(this.#starts[part]! + longest);
    }
    const width = this.#width = this.#starts.at(-1)!;
    this.#misses = new Int32Array(Math.ceil(barcodes.length / 32) * width * CODES);
    this.#accepts = barcodes.map(({ parts }, number) => {
      const accepts = new Uint8Array(width).fill((1 << CODES) - 1);
      parts.forEach((part, i) =>
        accepts.set(Array.from(part, (c) => c === "N" ? 31 : IUPAC.indexOf(c)), this.#starts[i])
      );
      for (let at = 0; at < width * CODES; at++) {
        const missed = ~accepts[at / CODES | 0]! >> at % CODES & 1;
        this.#misses[(number >> 5) * width * CODES + at]! |= missed << number;
      }
      return accepts;
    });
    this.#over = new Int32Array(mismatches + 1);
    this.#seen = new Uint8Array(width);
    this.#cachedKeys = new Uint8Array(width << CACHE_BITS);
    this.#checkApart(barcodes, mismatches);
  }

  #checkApart(barcodes: readonly Barcode[], mismatches: number): void {
    for (let j = 1; j < barcodes.length; j++) {
      for (let i = 0; i < j; i++) {
        const distance = this.#distance(this.#accepts[i]!, this.#accepts[j]!, 2 * mismatches);
        if (distance > 2 * mismatches || barcodes[i]!.sample === barcodes[j]!.sample) continue;
        const [a, b] = [barcodes[i]!, barcodes[j]!].map(({ name, parts }) =>
          `${quote(name)} (${parts.filter(Boolean).join("+")})`
        );
        const why = distance === 0
          ? "a read can match both exactly"
          : `they differ in only ${distance} ${distance === 1 ? "place" : "places"}. Set the ` +
            `\`mismatches\` option to ${distance - 1 >> 1}`;
        throw new ParseError("ambiguous-barcodes", `Cannot tell sample ${a} from ${b}: ${why}`);
      }
    }
  }

  /** The most places in any one part at which no base suits both. It stops counting past `most`. */
  #distance(a: Uint8Array, b: Uint8Array, most: number): number {
    let greatest = 0;
    for (let part = 1, at = 0; part < this.#starts.length; part++) {
      let count = 0;
      for (const end = this.#starts[part]!; at < end; at++) {
        if ((a[at]! & b[at]!) === 0 && ++count > most) return count;
      }
      greatest = Math.max(greatest, count);
    }
    return greatest;
  }

  /** Notes the bases that a read has for one part. Those past the longest barcode do not count. */
  see(part: number, bytes: Uint8Array, from: number, to: number): void {
    const seen = this.#seen;
    for (let at = this.#starts[part]!, end = this.#starts[part + 1]!; at < end; at++) {
      seen[at] = from < to ? CODE_OF[bytes[from++]!]! : ABSENT;
    }
  }

  /** The bases last seen, for a message. */
  get seen(): string {
    const letters = Array.from(this.#seen, (code) => "ACGTN"[code] ?? "");
    return this.#starts.slice(1).map((end, i) => letters.slice(this.#starts[i], end).join(""))
      .join("+");
  }

  /** Returns twice the number of the barcode seen, plus 1 if it had mismatches, or `NO_MATCH`. */
  match(): number {
    const seen = this.#seen;
    const keys = this.#cachedKeys;
    const width = this.#width;
    let hash = 0;
    for (let at = 0; at < width; at++) hash = Math.imul(hash + seen[at]! + 1, 0x9e3779b1);
    const slot = Math.imul(hash ^ hash >>> 15, 0x85ebca6b) >>> 32 - CACHE_BITS;
    let same = 0;
    while (same < width && keys[slot * width + same] === seen[same]) same++;
    // Answers are stored plus 2, so that 0 is an empty slot.
    if (same < width || this.#cached[slot] === 0) {
      for (let at = 0; at < width; at++) keys[slot * width + at] = seen[at]!;
      this.#cached[slot] = this.#search() + 2;
    }
    return this.#cached[slot]! - 2;
  }

  /** `over[k]` has a bit for each barcode with more than k mismatches so far in this part. */
  #search(): number {
    const [seen, misses, over, starts] = [this.#seen, this.#misses, this.#over, this.#starts];
    const last = over.length - 1;
    let found = NO_MATCH;
    for (let first = 0, left = this.#accepts.length; left > 0; first += 32, left -= 32) {
      const table = (first >> 5) * this.#width * CODES;
      let alive = left < 32 ? ~(-1 << left) : -1;
      let inexact = 0;
      for (let part = 1, at = 0; part < starts.length && alive !== 0; part++) {
        for (let k = 0; k <= last; k++) over[k] = 0;
        for (const end = starts[part]!; at < end && alive !== 0; at++) {
          const missed = misses[table + at * CODES + seen[at]!]!;
          for (let k = last; k > 0; k--) over[k]! |= over[k - 1]! & missed;
          over[0]! |= missed;
          alive &= ~(seen[at] === ABSENT ? missed : over[last]!);
        }
        inexact |= over[0]!;
      }
      // Several can match only if they stand for one sample.
      if (alive & ~inexact) return (first + 31 - Math.clz32(alive & ~inexact)) * 2;
      if (alive) found = (first + 31 - Math.clz32(alive)) * 2 + 1;
    }
    return found;
  }
}
