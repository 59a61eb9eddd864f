/** A cache that drops what was used longest ago once its values weigh more than a budget. */
export class Lru<Key, Value> {
  #entries = new Map<Key, { value: Value; weight: number }>();
  #room: number;

  constructor(budget: number) {
    this.#room = budget;
  }

  get(key: Key): Value | undefined {
    const entry = this.#entries.get(key);
    // A map keeps its keys in the order they were added.
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry?.value;
  }

  set(key: Key, value: Value, weight: number): void {
    this.delete(key);
    this.#entries.set(key, { value, weight });
    this.#room -= weight;
    for (const oldest of this.#entries.keys()) {
      if (this.#room >= 0) break;
      this.delete(oldest);
    }
  }

  delete(key: Key): void {
    this.#room += this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }
}
