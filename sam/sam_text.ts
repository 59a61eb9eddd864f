/** BAM records as lines of SAM. */

import { ParseError, quote } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { SLAB_SIZE, Slabs } from "../internal/slabs.ts";
import { decodeText } from "../internal/text.ts";
import { formatSam } from "../internal/twins/sam.ts";
import { idOf, int32, NAME, sizeOf } from "./bam_layout.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";
import { gatherNames } from "./record_names.ts";

const kernels = /* @__PURE__ */ kernelsOf({ formatSam });

/**
 * Yields the text of a batch in pieces, each of which lasts until the next. The kernel runs as SIMD
 * only on what lies in slabs, so whatever lies elsewhere and fits one is copied there.
 */
export function* samText(batch: BamBatch): Generator<Uint8Array> {
  const slabs = new Slabs();
  const state = slabs.integers(2);
  const [usual, room] = [slabs.bytes(), slabs.bytes()];
  const isInPlace = batch.bytes.buffer === usual.buffer && batch.offsets.buffer === usual.buffer;
  for (const part of isInPlace ? [batch] : copies(batch, slabs)) {
    const { bytes } = part;
    for (let offsets = part.offsets.subarray(0, part.length); offsets.length > 0;) {
      const { names, count } = gatherNames(batch.header, bytes, offsets, room);
      for (let next = 0; next < count;) {
        const most = mostText(bytes, offsets[next]!, names);
        const out = most > SLAB_SIZE ? new Uint8Array(most) : usual;
        state[0] = 0;
        next = kernels.formatSam(bytes, offsets, next, count, names, out, out.length, state);
        yield out.subarray(0, state[0]);
        if (!state[1]) continue;
        const error = unprintable(idOf(bytes, offsets[next]!));
        slabs.release();
        throw error;
      }
      offsets = offsets.subarray(count);
    }
  }
  // After a failed write the slabs are not reused, since it may still be reading them.
  slabs.release();
}

/** Yields the records a slab at a time. One that is larger stays where it is. */
function* copies(
  batch: BamBatch,
  slabs: Slabs,
): Generator<Pick<BamBatch, "bytes" | "offsets" | "length">> {
  const bytes = slabs.bytes();
  const offsets = slabs.integers(Math.ceil(SLAB_SIZE / NAME));
  for (let from = 0; from < batch.length;) {
    let [length, size] = [0, 0];
    while (from < batch.length) {
      const to = batch.runEnd(from, SLAB_SIZE - size);
      const run = batch.run(from, to);
      if (size + run.length > SLAB_SIZE) break;
      bytes.set(run, size);
      const shift = size - batch.offsets[from]!;
      while (from < to) offsets[length++] = batch.offsets[from++]! + shift;
      size += run.length;
    }
    if (length > 0) yield { bytes, offsets, length };
    else yield { bytes: batch.bytes, offsets: batch.offsets.subarray(from++), length: 1 };
  }
}

function mostText(bytes: Uint8Array, at: number, names: Uint8Array): number {
  return 5 * sizeOf(bytes, at) + 2 * int32(names, 0);
}

const FIRST = /* @__PURE__ */ new Int32Array(1);
const scratch = /* @__PURE__ */ new Uint8Array(8192);
const nameScratch = /* @__PURE__ */ new Uint8Array(1024);

/** Returns one record's line, without the line feed. */
export function lineOf(bytes: Uint8Array, header: SamHeader): string {
  const { names } = gatherNames(header, bytes, FIRST, nameScratch);
  const most = mostText(bytes, 0, names);
  const out = most > scratch.length ? new Uint8Array(most) : scratch;
  const state = new Int32Array(2);
  kernels.formatSam(bytes, FIRST, 0, 1, names, out, out.length, state);
  if (state[1]) throw unprintable(idOf(bytes, 0));
  return decodeText(out.subarray(0, state[0]! - 1));
}

function unprintable(recordId: string): ParseError {
  const reason = `Cannot write the record ${quote(recordId)} as SAM: it has a quality over 93, ` +
    "a tab or line end in its name or a tag, or a name that is empty or starts with @";
  return new ParseError("unprintable", reason, { recordId });
}
