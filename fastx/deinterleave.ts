import type { WriteFastaOptions } from "../fasta/write.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { STRIDE } from "../internal/slots.ts";
import { Slabs } from "../internal/slabs.ts";
import type { Batch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import { writingAll } from "../io/outputs.ts";
import type { Records } from "../io/records.ts";
import { writeRun, type Writing } from "../io/write_records.ts";
import { fastxWriting } from "./format.ts";
import { asPairs } from "./interleave.ts";
import type { MateOptions } from "./mate_check.ts";
import { toReader } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode deinterleave}. */
export interface DeinterleaveOptions extends WriteFastaOptions, MateOptions {}

/**
 * Writes each mate to its own destination, all or none, and returns the number of pairs. Records
 * that are not yet known to be pairs are checked as by {@linkcode asPairs}.
 *
 * @example Usage
 * ```ts
 * import { deinterleave } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const [first, second] = [await Deno.makeTempFile(), await Deno.makeTempFile()];
 * await deinterleave([first, second], [{ id: "a/1", sequence: "AC" }, { id: "a/2", sequence: "GT" }]);
 * assert.equal(await Deno.readTextFile(second), ">a/2\nGT\n");
 * ```
 */
export async function deinterleave(
  destinations: readonly Destination[],
  records: Records<FastxLike>,
  options: DeinterleaveOptions = {},
): Promise<number> {
  const given = toReader(records);
  const reader = given.mates > 1 ? given : toReader(asPairs(given, options));
  let pairs = 0;
  try {
    if (destinations.length !== reader.mates) {
      throw new RangeError(
        `Cannot write ${reader.mates} mates to ${destinations.length} destinations`,
      );
    }
    const format = fastxWriting(options);
    await writingAll(destinations, options, (sinks) =>
      reader.drain((batch) => {
        pairs += batch.length / reader.mates;
        return writeMates(sinks, format, batch);
      }, options.signal));
  } finally {
    await reader.close();
  }
  return pairs;
}

/** Writes all mates at once, since one program may be reading their pipes in step. */
async function writeMates(
  sinks: ByteSink[],
  format: Writing<never>,
  batch: Batch,
): Promise<void> {
  const slabs = new Slabs();
  await Promise.all(sinks.map((sink, mate) => {
    const part = batch.slice(0, batch.length / sinks.length);
    part.offsets = slabs.integers(part.length * STRIDE);
    for (
      let i = 0, from = mate * STRIDE;
      i < part.offsets.length;
      from += (sinks.length - 1) * STRIDE
    ) {
      for (let k = 0; k < STRIDE; k++) part.offsets[i++] = batch.offsets[from++]!;
    }
    return writeRun(sink, format, part, true);
  }));
  slabs.release();
}
