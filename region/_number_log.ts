const PAGE_SIZE = 16 * 1024;

/** Whole numbers up to 2^53, kept in order at seven bits to a byte, so that small ones cost little. */
export class NumberLog {
  /** The place of the next number. */
  size = 0;
  #pages: Uint8Array[] = [];

  push(...values: number[]): void {
    for (let value of values) {
      for (; value >= 128; value = Math.floor(value / 128)) this.#byte(128 + value % 128);
      this.#byte(value);
    }
  }

  #byte(byte: number): void {
    if (this.size % PAGE_SIZE === 0) this.#pages.push(new Uint8Array(PAGE_SIZE));
    this.#pages.at(-1)![this.size++ % PAGE_SIZE] = byte;
  }

  /** Returns what gives the numbers from a place on, one for each call. */
  from(at: number): () => number {
    return () => {
      for (let value = 0, scale = 1;; scale *= 128) {
        const byte = this.#pages[Math.floor(at / PAGE_SIZE)]![at++ % PAGE_SIZE]!;
        value += (byte & 127) * scale;
        if (byte < 128) return value;
      }
    };
  }
}
