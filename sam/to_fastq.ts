import { withoutCompression } from "../compress/codec.ts";
import { checkChoice, checkInteger, type ParseError } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import { ExternalSort, type SpillOptions } from "../io/external_sort.ts";
import { byLabel } from "../io/labels.ts";
import type { WriteOptions } from "../io/output.ts";
import { writingAll } from "../io/outputs.ts";
import { Outputs, pairNeighbours, pairSorted } from "./_pair_reads.ts";
import { ReadText } from "./_read_text.ts";
import { type SamRecords, toSamReader } from "./operation.ts";

/** Options for {@linkcode samToFastq}. */
export interface SamToFastqOptions extends WriteOptions, SpillOptions {
  /** Default: FASTA if the first destination's name ends as one does, or else FASTQ. */
  format?: "fastq" | "fasta";
  /** Where mates go whose other half is missing. Default: the destination, if there is only one. */
  orphans?: Destination;
  /** Where reads go that are neither first nor second mates. Default: where orphans do. */
  unpaired?: Destination;
  /** Adds `/1` and `/2` to the names of mates. Default: if there is only one destination. */
  mateSuffixes?: boolean;
  /** Tags to keep after the name, as in SAM and in the record's order. */
  tags?: readonly string[] | "all";
  /** Takes the qualities from the `OQ` tag, where there is one. */
  originalQualities?: boolean;
  /** The score of the bases of a record that has none. Default: 1, with a warning. */
  defaultQuality?: number;
  /** What to call the input in errors and warnings. */
  name?: string;
  /** Called for the first read that is hard-clipped, that has no bases, and that has no qualities. */
  onWarning?: (warning: ParseError) => void;
}

/** Where every record went: `2 * pairs + orphans + unpaired + notPrimary` were read. */
export interface SamToFastqCounts {
  /** The pairs written. */
  pairs: number;
  /** The mates whose other half is missing. */
  orphans: number;
  /** The reads that are neither first nor second mates. */
  unpaired: number;
  /** The secondary and supplementary records, which are left out. */
  notPrimary: number;
}

/**
 * Writes the reads of some alignments as they were sequenced, as FASTQ or FASTA: pairs to two
 * destinations, or interleaved to one. The input may be in any order, since mates that are not
 * neighbours are sorted by name and written last. A read with nowhere to go is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { samToFastq } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * await samToFastq([path], [{ id: "r1", flag: 0x14, sequence: "AAC", quality: "#5I" }]);
 * assert.equal(await Deno.readTextFile(path), "@r1\nGTT\n+\nI5#\n");
 * ```
 */
export async function samToFastq(
  destinations: readonly Destination[],
  records: SamRecords,
  options: SamToFastqOptions = {},
): Promise<SamToFastqCounts> {
  const reader = toSamReader(records);
  let sort: ExternalSort | undefined;
  try {
    if (!Array.isArray(destinations)) {
      throw new TypeError("Cannot write reads: expected an array of one or two destinations");
    }
    const isOne = checkInteger("the number of destinations", destinations.length, 1, 2) === 1;
    const path = typeof destinations[0] === "string" || destinations[0] instanceof URL;
    const isFasta = path && /\.(fa|fasta|fna|fas)$/i.test(withoutCompression(`${destinations[0]}`));
    const text = new ReadText({
      ...options,
      format: checkChoice("format", options.format ?? (isFasta ? "fasta" : "fastq"), FORMATS),
      mateSuffixes: options.mateSuffixes ?? isOne,
    });
    const all = [...destinations];
    const add = (destination: Destination | undefined, otherwise: number): number =>
      destination === undefined ? otherwise : all.push(destination) - 1;
    const orphans = add(options.orphans, isOne ? 0 : -1);
    const targets = { second: isOne ? 0 : 1, orphans, unpaired: add(options.unpaired, orphans) };
    const waiting = sort = new ExternalSort(options, byLabel);
    return await writingAll(all, options, async (sinks) => {
      const out = new Outputs(sinks, targets, text);
      await pairNeighbours(reader, waiting, out, options.signal);
      await pairSorted(waiting, out);
      await out.flush();
      return out.counts;
    });
  } finally {
    await Promise.all([reader.close(), sort?.close()]);
  }
}

const FORMATS = ["fastq", "fasta"] as const;
