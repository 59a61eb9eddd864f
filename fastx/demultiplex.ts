import type { FastaStringifyOptions } from "../fasta/format.ts";
import { Slabs } from "../internal/slabs.ts";
import type { Batch } from "../io/batch.ts";
import { BatchPacker } from "../io/batch_packer.ts";
import { FileSet, type FileSetOptions, type Member } from "../io/file_set.ts";
import type { Reader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { PieceJoiner } from "../io/whole_records.ts";
import { Cutter, narrow } from "./_cutter.ts";
import { type SampleCount, Sorter } from "./_sorter.ts";
import type { ExtractUmisOptions } from "./extract_umis.ts";
import { fastxWriting } from "./format.ts";
import { toReader } from "./operation.ts";
import type { SampleBarcode } from "./read_barcodes.ts";
import type { FastxLike, FastxRecord } from "./record.ts";
import { checkSampleNames, SamplePaths } from "./sample_paths.ts";
import { scatter } from "./scatter.ts";

/** Options for {@linkcode demultiplex}. */
export interface DemultiplexOptions
  extends
    Omit<ExtractUmisOptions, "missing" | "strip" | "strict">,
    FileSetOptions,
    FastaStringifyOptions {
  /** The most mismatches in each index. An N in a read is one. Default: 1. */
  mismatches?: number;
  /**
   * Finds barcodes of any lengths at the start of the first read, and second indexes at the start
   * of the second, and cuts them off. It stands instead of `readStructure`.
   */
  inline?: boolean;
  /** Takes the reverse complement of each second index, as some instruments read it. */
  revcompIndex2?: boolean;
  /** Lets a sample have several barcodes. Otherwise a repeated name is taken for a slip. */
  pool?: boolean;
  /**
   * Where to write: a path such as `out/{sample}_{read}.fq.gz`, or one for each mate. `{read}` is
   * `R1`, `R2` and so on, and `{ext}` is `fq` or `fa`. Mates that get the same path are interleaved.
   * Without it, reads are only counted.
   */
  output?: string | readonly string[];
  /** What stands for `{sample}` for the reads that match none. Default: `"unmatched"`. */
  unmatchedName?: string;
}

/** What {@linkcode demultiplex} found. Mates count as one read. */
export interface DemultiplexCounts {
  /** Every sample, in the order given. */
  samples: SampleCount[];
  /** The reads that matched no sample. */
  unmatched: number;
  /** All reads. */
  total: number;
}

/**
 * Writes the reads of each sample to its own files, all or none, and returns the counts. Barcodes
 * are the `B` segments of `readStructure`, or `inline`, or else the index in each read's name. Index
 * reads are further mates, by way of `interleave`. Unmatched reads are written unchanged. Barcodes
 * so alike that a read could match two samples are refused before anything is read.
 *
 * @example Usage
 * ```ts
 * import { demultiplex, readBarcodes, readFastx } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const samples = await readBarcodes("examples/barcodes.tsv");
 * const counts = await demultiplex(readFastx("examples/pairs_1.fq.gz"), samples, {
 *   readStructure: "8B6M+T",
 *   output: `${await Deno.makeTempDir()}/{sample}.fq.gz`,
 * });
 * assert.deepEqual(counts.samples.map(({ reads }) => reads), [67, 67, 66]);
 * ```
 */
export async function demultiplex(
  records: Records<FastxLike>,
  samples: Iterable<SampleBarcode>,
  options: DemultiplexOptions = {},
): Promise<DemultiplexCounts> {
  const reader = toReader(records);
  try {
    return await new Demultiplexer(samples, reader.mates, options).run(reader);
  } finally {
    await reader.close();
  }
}

/** A run whose options have been checked, and whose files can be named before it starts. */
export class Demultiplexer {
  #options: DemultiplexOptions;
  #cutter: Cutter;
  #sorter: Sorter;
  #paths: SamplePaths | undefined;
  #names: string[];

  constructor(samples: Iterable<SampleBarcode>, mates: number, options: DemultiplexOptions) {
    const { output, unmatchedName = "unmatched" } = this.#options = options;
    if (!unmatchedName) throw new TypeError('Cannot use unmatchedName: got "", expected a name');
    this.#cutter = new Cutter(options, mates, false);
    this.#paths = output === undefined ? output : new SamplePaths(output, this.templates);
    this.#sorter = new Sorter(samples, this.#cutter, options);
    this.#names = [...this.#sorter.samples.map(({ name }) => name), unmatchedName];
    checkSampleNames(this.#names);
  }

  /** How many reads a sample gets of each fragment. */
  get templates(): number {
    return this.#cutter.templates.length;
  }

  /** For each sample the path of each template, and last, for the unmatched, that of each mate. */
  paths(format: "fasta" | "fastq"): string[][] {
    const paths = this.#paths;
    if (!paths) return [];
    const cut = this.#cutter.templates.map((_, i) => `R${i + 1}`);
    const numbers = { R: 0, I: 0 };
    const whole = this.#cutter.structures
      .map((structure) => structure.segmentsOf("T").length > 0 ? "R" : "I")
      .map((kind) => kind + ++numbers[kind]);
    return this.#names.map((name, i, { length }) =>
      (i < length - 1 ? cut : whole).map((read) => paths.pathOf(name, read, format))
    );
  }

  async run(reader: Reader<FastxRecord>): Promise<DemultiplexCounts> {
    const slabs = new Slabs();
    try {
      await FileSet.writing(this.#options, (set) => this.#write(reader, set, slabs));
    } finally {
      slabs.release();
    }
    this.#sorter.finish();
    const { samples, unmatched } = this.#sorter;
    return {
      samples,
      unmatched,
      total: samples.reduce((sum, { reads }) => sum + reads, unmatched),
    };
  }

  async #write(reader: Reader<FastxRecord>, set: FileSet, slabs: Slabs): Promise<void> {
    const { mates } = reader;
    const [cutter, sorter] = [this.#cutter, this.#sorter];
    const writing = fastxWriting(this.#options);
    const packer = new BatchPacker<FastxRecord>(slabs);
    const out = slabs.bytes();
    const open = (format: "fasta" | "fastq"): Member[][] =>
      this.paths(format).map((paths) => {
        const files = new Map(Array.from(new Set(paths), (path) => [path, set.add(path)]));
        return paths.map((path) => files.get(path)!);
      });
    let files: Member[][] | undefined;

    const distribute = (batch: Batch<FastxRecord>): void => {
      files ??= open(batch.format);
      const targets: (Member | undefined)[] = [];
      for (let first = 0; first < batch.length; first += mates) {
        const sample = sorter.sort(batch, first);
        const own = files.at(sample);
        if (!own) continue;
        if (sample < 0) {
          for (let mate = 0; mate < mates; mate++) {
            targets.push(own[mate]);
            if (!cutter.inPlace) packer.add(batch, first + mate);
          }
        } else if (cutter.inPlace) {
          for (let mate = 0; mate < mates; mate++) targets.push(undefined);
          for (let i = 0; i < own.length; i++) {
            const { mate, start, length } = cutter.templates[i]!;
            narrow(batch, first + mate, start, length);
            targets[first + mate] = own[i];
          }
        } else {
          cutter.pack(packer, batch, first);
          targets.push(...own);
        }
        if (packer.isFull) scatter(set, writing, packer.take(), targets.splice(0), out);
      }
      if (targets.length > 0) {
        scatter(set, writing, cutter.inPlace ? batch : packer.take(), targets, out);
      }
    };

    const joiner = new PieceJoiner<FastxRecord>();
    await reader.drain((batch) => {
      for (const whole of joiner.add(batch)) distribute(whole);
      return set.drain();
    }, this.#options.signal);
    files ??= open("fastq");
  }
}
