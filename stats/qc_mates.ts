import type { QualityOptions } from "../fastq/encoding.ts";
import { toReader } from "../fastx/operation.ts";
import type { FastxLike } from "../fastx/record.ts";
import type { SequenceReader } from "../io/reader.ts";
import { QcAccumulator } from "./qc_accumulator.ts";
import type { QcResult } from "./qc_result.ts";

/** Returns a result for the first mates and one for the second, from a reader made by `asPairs`. */
export async function qcOfMates(
  pairs: SequenceReader<FastxLike>,
  options: QualityOptions & { signal?: AbortSignal },
): Promise<QcResult[]> {
  const mates = [new QcAccumulator(options), new QcAccumulator(options)];
  await toReader(pairs).drain((batch) => {
    const turns = new Uint8Array(batch.length).map((_, i) => i % 2);
    mates.forEach((qc, mate) => {
      const part = batch.clone();
      part.keep(turns, mate);
      qc.add(part);
    });
  }, options.signal);
  // Which mate a damaged record was is not known, so the first result counts them all.
  const results = mates.map((qc) => qc.result());
  results[0]!.summary.skipped = pairs.skipped;
  return results;
}
