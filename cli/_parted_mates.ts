import { kinship, mateNumber, toName } from "../fastq/mates.ts";
import { operation } from "../fastx/operation.ts";
import type { FastxRecord } from "../fastx/record.ts";
import { quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Job } from "./_job.ts";

/**
 * Passes records on, and warns once if they are taken singly but look like pairs: the first two of
 * an input, or the first of one input and of the next. Dropping some would put them out of step.
 */
export function watchForMates(
  records: SequenceReader<FastxRecord>,
  job: Pick<Job, "note">,
): SequenceReader<FastxRecord> {
  if (records.mates > 1) return records;
  return operation(records, async function* (batches) {
    let origin: Batch["origin"] | undefined;
    let first: string | undefined;
    let doubt: string | undefined;
    for await (const batch of batches) {
      if (batch.origin !== origin && !doubt && batch.length > 0) {
        const before = first;
        origin = batch.origin as Batch["origin"];
        first = decodeText(batch.header(0));
        const next = batch.length > 1 ? decodeText(batch.header(1)) : undefined;
        doubt = advise(first, next, "--interleaved") ?? advise(before, first, "-1 and -2");
        if (doubt) job.note(`warning: ${doubt}`);
      }
      yield batch;
    }
  });
}

/** Only `/1` or `1:N:0:` is proof enough: `contig.1` and `contig.2` are seldom mates. */
function advise(a: string | undefined, b: string | undefined, flags: string): string | undefined {
  if (a === undefined || b === undefined) return;
  const [x, y] = [toName(a), toName(b)];
  if (mateNumber(x) !== 1 || mateNumber(y) !== 2 || kinship(x, y) !== "mates") return;
  return `${quote(a)} and ${quote(b)} are mates, but are taken as single reads. ` +
    `Give ${flags} to keep pairs in step`;
}
