import { quote } from "../internal/errors.ts";

const FIELD = /\{([A-Za-z]\w*)(?::(\d{1,2}))?\}/;

/** A text with fields in braces. A field such as `{n:4}` is padded with zeros to four places. */
export class Template<Key extends string> {
  /** Plain text, then a key, its width and more plain text for each field. */
  #parts: (string | undefined)[];

  /** `option` is what errors call the text. */
  constructor(option: string, text: string, keys: readonly Key[]) {
    if (typeof text !== "string") {
      throw new TypeError(`Cannot use ${option}: got ${typeof text}, expected a string`);
    }
    this.#parts = text.split(FIELD);
    const unknown = this.#parts.find((key, i) => i % 3 === 1 && !keys.includes(key as Key));
    if (unknown === undefined) return;
    const known = keys.map((key) => `{${key}}`).join(" or ");
    throw new TypeError(`Cannot use ${option}: got ${quote(`{${unknown}}`)}, expected ${known}`);
  }

  has(key: Key): boolean {
    return this.#parts.some((part, i) => i % 3 === 1 && part === key);
  }

  /** `digits` is the width of a number whose field gives none. */
  fill(values: Record<Key, string | number>, digits = 0): string {
    const parts = this.#parts;
    let text = parts[0]!;
    for (let i = 1; i < parts.length; i += 3) {
      const value = values[parts[i] as Key];
      const width = Number(parts[i + 1] ?? (typeof value === "number" ? digits : 0));
      text += String(value).padStart(width, "0") + parts[i + 2];
    }
    return text;
  }
}
