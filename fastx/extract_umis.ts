import type { ReadStructure } from "../fastq/read_structure.ts";
import { umiMarks, umiOf, type UmiOptions } from "../fastq/umi.ts";
import { checkChoice, ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { HEADER_END, ID_END } from "../internal/slots.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import { BatchPacker } from "../io/batch_packer.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { checkUntagged, Cutter } from "./_cutter.ts";
import { operation, toReader } from "./operation.ts";
import type { FastxLike, FastxRecord, RecordOf } from "./record.ts";

/** Options for {@linkcode extractUmis}. */
export interface ExtractUmisOptions extends UmiOptions {
  /** The structure of each mate, such as `["8B6M+T", "+T"]`. A mate without one is all template. */
  readStructure?: string | ReadStructure | readonly (string | ReadStructure)[];
  /**
   * Leaves IDs alone, and adds SAM tags to the header: `RX` and `QX` for UMIs and their qualities,
   * `CR` and `CY` for cell barcodes, `BC` and `QT` for sample barcodes.
   */
  tag?: boolean;
  /** Called for what is suspect but can be read past. */
  onWarning?: (warning: ParseError) => void;
  /**
   * What to do with a read, and its mates, if it is too short for its structure or has no UMI in
   * its name. Those dropped, or kept as they are, are counted in a warning. Default: `"refuse"`.
   */
  missing?: "refuse" | "drop" | "keep";
  /** Removes a UMI from the ID that it was found in. */
  strip?: boolean;
}

/** Where UMIs come from. */
interface Origin {
  /** How many mates come out. */
  mates: number;
  /** Packs the mates from `first` on, or returns the fault of one that has no UMI. */
  pack(packer: BatchPacker<FastxRecord>, batch: Batch<FastxRecord>, first: number): Fault | void;
}

type Fault = () => ParseError;

export const EXTRACT_UMIS_OPTIONS = [
  "joiner",
  "missing",
  "readStructure",
  "separator",
  "strict",
  "strip",
  "tag",
] as const;

/**
 * Moves UMIs and cell barcodes from the bases to the names of all mates, as `readStructure` says.
 * Each template becomes a read. Without a structure, it checks the UMIs that the names have already,
 * and can copy them to a tag or strip them.
 *
 * @example Usage
 * ```ts
 * import { extractUmis } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = [{ id: "r1", sequence: "ACGTTGGGG" }];
 * const [read] = await Array.fromAsync(extractUmis(reads, { readStructure: "4M1S+T" }));
 * assert.deepEqual(read, { id: "r1:ACGT", description: "", sequence: "GGGG" });
 * ```
 */
export function extractUmis<T extends FastxLike>(
  records: Records<T>,
  options: ExtractUmisOptions = {},
): SequenceReader<RecordOf<T>> {
  checkKnownOptions(options, EXTRACT_UMIS_OPTIONS);
  const missing = checkChoice("missing", options.missing ?? "refuse", ["refuse", "drop", "keep"]);
  const reader = toReader(records);
  const { mates } = reader;
  const origin = options.readStructure === undefined
    ? names(options, mates)
    : bases(options, mates);
  if (missing === "keep" && origin.mates !== mates) {
    throw new TypeError(
      "Cannot use missing: reads kept whole would have other mates than the rest",
    );
  }
  return operation(reader, async function* (batches, slabs) {
    const packer = new BatchPacker<FastxRecord>(slabs);
    let firstFault: ParseError | undefined;
    let faults = 0;
    for await (const batch of wholeRecords(batches)) {
      for (let first = 0; first < batch.length; first += mates) {
        const fault = origin.pack(packer, batch, first);
        if (fault) {
          firstFault ??= fault();
          faults++;
          if (missing === "refuse") break;
          for (let k = 0; missing === "keep" && k < mates; k++) packer.add(batch, first + k);
        }
        if (packer.isFull) yield packer.take();
      }
      if (packer.length > 0) yield packer.take();
      if (firstFault && missing === "refuse") {
        const { code, reason } = firstFault;
        const advice = "The `missing` option drops or keeps such reads";
        throw new ParseError(code, `Cannot take a UMI: ${reason}. ${advice}`, firstFault);
      }
    }
    if (!firstFault) return;
    const reason = `${missing === "drop" ? "Dropped" : "Kept"} ${faults} without a UMI, of which ` +
      `this is the first: ${firstFault.reason}`;
    options.onWarning?.(new ParseError(firstFault.code, reason, firstFault));
  }, origin.mates);
}

function bases(options: ExtractUmisOptions, mates: number): Origin {
  const cutter = new Cutter(options, mates, true);
  if (cutter.parts("M").length + cutter.parts("C").length === 0) {
    throw new TypeError(`Cannot use readStructure: ${cutter} has no UMI, expected one such as 8M`);
  }
  for (const name of ["strip", "strict"] as const) {
    if (options[name]) throw new TypeError(`Cannot use ${name}: it is for UMIs that are in names`);
  }
  return {
    mates: cutter.templates.length,
    pack(packer, batch, first) {
      const short = cutter.findShort(batch, first);
      if (short < 0) return cutter.pack(packer, batch, first);
      return () => batch.error(short, "too-short", cutter.shortfall(batch, short));
    },
  };
}

function names(options: ExtractUmisOptions, mates: number): Origin {
  const { separator } = umiMarks(options);
  const find = (batch: Batch, index: number): string | undefined => {
    try {
      return umiOf({ id: batch.id(index) }, options);
    } catch (error) {
      throw error instanceof ParseError ? batch.error(index, error.code, error.reason) : error;
    }
  };
  const renamed = (batch: Batch, index: number, umi: string): Uint8Array => {
    let id = batch.id(index);
    if (options.strip) {
      const mate = /[/.][1-4]$/.exec(id)?.[0] ?? "";
      id = id.slice(0, id.lastIndexOf(separator, id.length - mate.length - 1)) + mate;
    }
    if (options.tag) checkUntagged(batch, index, "RX:Z:");
    const rest = decodeText(batch.field(index, ID_END, HEADER_END));
    return encodeText(id + rest + (options.tag ? `\tRX:Z:${umi}` : ""));
  };
  return {
    mates,
    pack(packer, batch, first) {
      const headers: (Uint8Array | undefined)[] = [];
      for (let index = first; index < first + mates; index++) {
        const umi = find(batch, index);
        if (umi === undefined) {
          const reason = `${quote(batch.id(index))} does not end in ${quote(separator)} and bases`;
          return () => batch.error(index, "no-umi", reason);
        }
        headers.push(options.tag || options.strip ? renamed(batch, index, umi) : undefined);
      }
      headers.forEach((header, mate) => packer.add(batch, first + mate, header));
    },
  };
}
