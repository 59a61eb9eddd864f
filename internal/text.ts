/**
 * UTF-8 that loses nothing. A byte that is not valid UTF-8, such as a Latin-1 `µ`, decodes to the
 * lone surrogate U+DC00 plus its value, and encodes back to that byte (the scheme of PEP 383).
 *
 * @module
 */

const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = /* @__PURE__ */ new TextEncoder();

/** Returns the text if every byte is ASCII, so that places in the two agree. */
export function decodeAscii(bytes: Uint8Array): string | undefined {
  const text = decoder.decode(bytes);
  return text.length === bytes.length && !text.includes("\ufffd") ? text : undefined;
}

export function decodeText(bytes: Uint8Array): string {
  const plain = decoder.decode(bytes);
  if (!plain.includes("\ufffd")) return plain;
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const size = characterSize(bytes, at);
    if (size === 0) {
      parts.push(
        decoder.decode(bytes.subarray(start, at)),
        String.fromCharCode(0xdc00 + bytes[at]!),
      );
      start = at + 1;
    }
    at += size || 1;
  }
  return parts.join("") + decoder.decode(bytes.subarray(start));
}

/** The size of the character at `at`, or 0 if it is ill-formed (Unicode standard, table 3-7). */
function characterSize(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const second = bytes[at + 1] ?? 0;
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let i = 2; i < size; i++) if ((bytes[at + i]! & 0xc0) !== 0x80) return 0;
  return size;
}

const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function encodeText(text: string): Uint8Array {
  if (!ESCAPED_BYTE.test(text)) return encoder.encode(text);
  const parts = text.split(ESCAPED_BYTE);
  return concat(
    parts.map((part, i) => i % 2 ? Uint8Array.of(part.charCodeAt(0) & 0xff) : encoder.encode(part)),
  );
}

/** Returns the bytes of what a `parse` function was given. */
export function bytesToParse(text: string | Uint8Array): Uint8Array {
  if (text instanceof Uint8Array) return text;
  if (typeof text === "string") return encodeText(text);
  throw new TypeError(`Cannot parse ${typeof text}: expected a string or a Uint8Array`);
}

/** Encodes into a buffer that has room, and returns the new end. Bytes past that may change. */
export function encodeTextInto(text: string, into: Uint8Array, at: number): number {
  const { written } = encoder.encodeInto(text, into.subarray(at));
  if (written === text.length) return at + written;
  const bytes = encodeText(text);
  into.set(bytes, at);
  return at + bytes.length;
}

/** Encodes the chunks of a stream, which may be cut inside a surrogate pair. */
export class ChunkEncoder {
  #held = "";

  encode(chunk: Uint8Array | string): Uint8Array {
    if (chunk instanceof Uint8Array) return this.#held ? concat([this.flush(), chunk]) : chunk;
    if (typeof chunk !== "string") {
      const kind = Object.prototype.toString.call(chunk);
      throw new TypeError(`Cannot read a chunk: got ${kind}, expected a Uint8Array or a string`);
    }
    const text = this.#held + chunk;
    const cut = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#held = cut ? text.slice(-1) : "";
    return encodeText(cut ? text.slice(0, -1) : text);
  }

  /** Returns what was held back, at the end of the stream. */
  flush(): Uint8Array {
    const held = encodeText(this.#held);
    this.#held = "";
    return held;
  }
}

/** A copy to remember, since a slice would keep its whole line in memory. */
export function detached(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
