/** Bases or residues, as a string or as its ASCII bytes. */
export type Sequence = string | Uint8Array;

/** What a function that changes a sequence returns: a string for a string, bytes for bytes. */
export type Like<S extends Sequence> = S extends string ? string : Uint8Array;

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
export function like<S extends Sequence>(model: S, bytes: Uint8Array): Like<S> {
  return (typeof model === "string" ? new TextDecoder().decode(bytes) : bytes) as Like<S>;
}
