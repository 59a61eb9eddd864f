// Simulated reads with one known fault each.

import { qualityControl } from "../../stats/mod.ts";

/** Returns a function that makes random bases, the same on every run. */
export function baseMaker(seed = 1) {
  const next = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  return (length, gc = 0.5) =>
    Array.from({ length }, () => (next() < gc ? "GC" : "AT")[Number(next() < 0.5)]).join("");
}

/** `change(i, bases)` may give the `sequence` or `quality` of a read. The rest are faultless. */
export function checked(change = () => ({}), count = 1000, options = {}) {
  const bases = baseMaker();
  const text = Array.from({ length: count }, (_, i) => {
    const { sequence = bases(100), quality = "?".padEnd(sequence.length, "I") } =
      change(i, bases) ||
      {};
    return `@r${i}\n${sequence}\n+\n${quality.slice(0, sequence.length)}\n`;
  });
  return qualityControl(new Blob(text), options);
}

export function checkedFasta(sequences) {
  return qualityControl(new Blob(sequences.map((sequence, i) => `>s${i}\n${sequence}\n`)));
}
