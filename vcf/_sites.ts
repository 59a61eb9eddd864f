/** Walks several sorted inputs in step, a position at a time. */

import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import { joined } from "../io/headed_reader.ts";
import type { Contig } from "../region/contig.ts";
import { inputName, type VcfInputsOptions } from "./_joined_header.ts";
import type { LineBatch } from "./batch.ts";
import type { VcfHeader } from "./header.ts";
import { CHROM } from "./line.ts";
import { toVcfReader, type VcfRecords } from "./operation.ts";
import { type Parts, VariantReader } from "./reader.ts";
import type { VcfRecord } from "./record.ts";

/** How many bytes of lines an operation gathers before it hands them on. */
export const BATCH_SIZE = 256 * 1024;

/** Returns a reader of what `produce` makes of several inputs, which it closes. */
export function overInputs(
  inputs: readonly VcfRecords[],
  options: VcfInputsOptions,
  produce: (readers: VariantReader[], headers: VcfHeader[]) => Parts,
): VariantReader {
  if (!Array.isArray(inputs)) throw new TypeError("Cannot use the inputs: expected an array");
  const { signal } = checkOptions(options);
  const readers = inputs.map((input) => toVcfReader(input));
  return new VariantReader(
    ...joined(readers, signal, (headers: VcfHeader[]) => produce(readers, headers)),
  );
}

/** Makes an error that names a record, and the input that it is from. */
export function faultAt(
  record: VcfRecord,
  code: string,
  reason: string,
  source?: string,
): ParseError {
  const recordId = `${record.contig}:${record.start + 1}`;
  return new ParseError(code, `${reason} (at ${quote(recordId)})`, { source, recordId });
}

/** Stands on a record of one input. Once that is used up, it has no `contig`. */
class Cursor {
  contig: string | undefined;
  start = 0;
  #batches: AsyncIterator<LineBatch>;
  #batch: LineBatch | undefined;
  #index = 0;

  constructor(reader: VariantReader) {
    this.#batches = reader.lend();
  }

  record(): VcfRecord {
    return this.#batch!.record(this.#index);
  }

  /** Moves on, unless the batch is used up. */
  step(): boolean {
    if (++this.#index >= this.#batch!.length) return false;
    const line = this.#batch!.line(this.#index);
    this.contig = line.text(CHROM);
    this.start = line.start();
    return true;
  }

  async refill(): Promise<void> {
    const { done, value } = await this.#batches.next();
    this.contig = undefined;
    if (done) return;
    this.#batch = value;
    this.#index = -1;
    this.step();
  }
}

/**
 * Yields, for each position, the records that each input has there; with `isLed`, only where the
 * first has any. `contigs` decides only which contig is next when the inputs stand on different
 * ones. A wrong choice cannot pass unseen, as an input then comes to a contig that is done.
 */
export async function* sitesOf(
  readers: readonly VariantReader[],
  contigs: readonly Contig[],
  options: VcfInputsOptions,
  isLed = false,
): AsyncGenerator<VcfRecord[][], void> {
  const ranks = new Map(contigs.map(({ name }, rank) => [name, rank]));
  const padded = (name: string): string => name.replace(/\d+/g, (run) => run.padStart(16, "0"));
  const inOrder = (a: string, b: string): number =>
    (ranks.get(a) ?? ranks.size) - (ranks.get(b) ?? ranks.size) || (padded(a) < padded(b) ? -1 : 1);
  const cursors = readers.map((reader) => new Cursor(reader));
  for (const cursor of cursors) await cursor.refill();
  const done = new Set<string | undefined>();
  for (;;) {
    const [contig] = cursors.flatMap((cursor) => cursor.contig ?? []).sort(inOrder);
    if (contig === undefined) return;
    for (;;) {
      let start = Infinity;
      for (const c of cursors) if (c.contig === contig && c.start < start) start = c.start;
      if (start === Infinity) break;
      const isWanted = !isLed || (cursors[0]!.contig === contig && cursors[0]!.start === start);
      const site: VcfRecord[][] = [];
      for (const cursor of cursors) {
        const records: VcfRecord[] = [];
        while (cursor.contig === contig && cursor.start === start) {
          if (isWanted) records.push(cursor.record());
          if (!cursor.step()) await cursor.refill();
          if (cursor.contig === contig ? cursor.start >= start : !done.has(cursor.contig)) continue;
          const reason = cursor.contig === contig
            ? `it comes after position ${start + 1}. Sort the input first`
            : "its contig has been passed. Sort the inputs alike, with ##contig lines in that order";
          const name = inputName(options, site.length);
          throw faultAt(cursor.record(), "unsorted", `Cannot place a record: ${reason}`, name);
        }
        site.push(records);
      }
      if (isWanted) yield site;
    }
    done.add(contig);
  }
}
