/** Bases or residues, as a string or as its ASCII bytes. */
export type Sequence = string | Uint8Array;

/** What a function that changes a sequence returns: a string for a string, bytes for bytes. */
export type SequenceOf<S extends Sequence> = S extends string ? string : Uint8Array;

/** Returns the bytes of a sequence. They are the sequence itself if it is bytes already. */
export function bytesOf(sequence: Sequence): Uint8Array {
  if (sequence instanceof Uint8Array) return sequence;
  if (typeof sequence !== "string") {
    throw new TypeError(`Cannot use ${typeof sequence} as a sequence: expected a string or bytes`);
  }
  const bytes = new TextEncoder().encode(sequence);
  if (bytes.length === sequence.length) return bytes;
  const at = bytes.findIndex((byte) => byte > 127);
  throw new RangeError(`Cannot use "${sequence[at]}" at index ${at} of a sequence: expected ASCII`);
}

/** Returns `bytes` in the form that `model` has. */
export function like<S extends Sequence>(model: S, bytes: Uint8Array): SequenceOf<S> {
  return (typeof model === "string" ? new TextDecoder().decode(bytes) : bytes) as SequenceOf<S>;
}

/** Returns bytes that may be changed without changing the sequence. */
export function copyOf(sequence: Sequence): Uint8Array {
  // Not `slice`, which on Node's Buffer shares memory.
  return sequence instanceof Uint8Array ? new Uint8Array(sequence) : bytesOf(sequence);
}

/** The symbols that alignments have for a gap. */
export const GAPS = "-.";

/** Returns an option that is one letter or symbol of a sequence, or throws a `TypeError`. */
export function checkLetter(name: string, value: string): string {
  if (typeof value === "string" && /^[A-Za-z*.=?_~-]$/.test(value)) return value;
  throw new TypeError(
    `Cannot use ${name}: got ${JSON.stringify(value)}, expected one letter or one of *-.=?_~`,
  );
}

/** Returns a copy of a sequence's bytes with its letters in upper case. */
export function upperCaseOf(sequence: Sequence): Uint8Array {
  const bytes = copyOf(sequence);
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i]! >= 0x61 && bytes[i]! <= 0x7a) bytes[i]! -= 32;
  }
  return bytes;
}
