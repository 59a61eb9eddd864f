import { kernelsOf } from "../internal/kernels.ts";
import { type Fields, Keys } from "../internal/keys.ts";
import type { Slabs } from "../internal/slabs.ts";
import { HEADER, ID_END, SEQUENCE, SEQUENCE_END, STRIDE } from "../internal/slots.ts";
import { packSequences } from "../internal/twins/hash.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";

const kernels = /* @__PURE__ */ kernelsOf({ packSequences });

/** Between the fields of mates in a key. No ID or sequence holds it. */
export const MATE_SEPARATOR = "\t";

/** Turns a-z into A-Z in place. */
export function upperCase(bytes: Uint8Array, from: number, to: number): void {
  for (let at = from; at < to; at++) if ((bytes[at]! - 0x61) >>> 0 < 26) bytes[at]! -= 0x20;
}

interface KeyOptions {
  mates: number;
  ignoreCase?: boolean;
  /** Makes the keys of sequences about a quarter of the size, and no longer text. */
  packed?: boolean;
}

/** Returns a function that gives one key for each record of a batch, or for each group of mates. */
export function recordKeys(
  slabs: Slabs,
  by: "id" | "sequence",
  { mates, ignoreCase = false, packed }: KeyOptions,
): (batch: Batch) => Keys {
  const keys = new Keys(slabs, BATCH_CAPACITY);
  const [start, end] = by === "id" ? [HEADER, ID_END] : [SEQUENCE, SEQUENCE_END];
  let fieldsOf = (batch: Batch): Fields => batch;
  if (by === "sequence" && packed && !ignoreCase) fieldsOf = packer(slabs, mates);
  else if (mates > 1 || ignoreCase) fieldsOf = joiner(slabs, start, end, mates, ignoreCase);
  return (batch) => keys.load(fieldsOf(batch), start, end);
}

function packer(slabs: Slabs, mates: number): (batch: Batch) => Fields {
  const usual = slabs.bytes();
  const places = slabs.integers(BATCH_CAPACITY * STRIDE);
  return ({ bytes, offsets, length }) => {
    let size = 7 * length;
    for (let at = 0; at < length * STRIDE; at += STRIDE) {
      size += offsets[at + SEQUENCE_END]! - offsets[at + SEQUENCE]!;
    }
    const out = size > usual.length ? new Uint8Array(size) : usual;
    kernels.packSequences(bytes, offsets, length, mates, out, places);
    return { bytes: out, offsets: places, length: length / mates };
  };
}

function joiner(
  slabs: Slabs,
  start: number,
  end: number,
  mates: number,
  ignoreCase: boolean,
): (batch: Batch) => Fields {
  const usual = slabs.bytes();
  const offsets = slabs.integers(BATCH_CAPACITY * STRIDE);
  return (batch) => {
    let size = batch.length;
    for (let i = 0; i < batch.length; i++) size += batch.at(i, end) - batch.at(i, start);
    const bytes = size > usual.length ? new Uint8Array(size) : usual;
    let length = 0;
    for (let i = 0, at = 0; i < batch.length; length++) {
      offsets[length * STRIDE + start] = at;
      for (const last = i + mates; i < last; i++) {
        const field = batch.bytes.subarray(batch.at(i, start), batch.at(i, end));
        bytes.set(field, at);
        at += field.length;
        bytes[at++] = MATE_SEPARATOR.charCodeAt(0);
      }
      offsets[length * STRIDE + end] = at - 1;
    }
    if (ignoreCase) upperCase(bytes, 0, size);
    return { bytes, offsets, length };
  };
}
