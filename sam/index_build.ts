import { startsWith } from "../internal/ascii.ts";
import { peek } from "../internal/byte_source.ts";
import { checkOptions, ParseError, type Position } from "../internal/errors.ts";
import { pathToIndex } from "../io/companion.ts";
import { Input } from "../io/input.ts";
import { openSource, type Source } from "../io/source.ts";
import { BlockCursor, type VirtualPlace } from "../io/virtual_offset.ts";
import type { BinningIndex } from "../region/binning_index.ts";
import {
  type BuildIndexOptions,
  IndexBuilder,
  type RecordObserver,
  type WriteIndexOptions,
} from "../region/index_builder.ts";
import { lengthAt } from "../region/dictionary.ts";
import { csiFor, writeBinningIndex } from "../region/index_file.ts";
import { notIndexable } from "./_not_indexable.ts";
import { BAM_MAGIC } from "./bam_header.ts";
import * as bam from "./bam_layout.ts";
import type { BamBatch } from "./batch.ts";
import { decodeAlignments } from "./decode.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { SamHeader } from "./header.ts";

/** Reads a whole BAM file, and shows each record with its virtual offset to an observer. */
export class BamWalk {
  /** Set before the first record is shown. */
  header!: SamHeader;
  #name: string | undefined;
  #batch: BamBatch | undefined;
  #at = 0;

  /** Says where the record that is being shown is. */
  position(): Position {
    const { bytes, streamOffset } = this.#batch!;
    const recordId = bam.idOf(bytes, this.#at);
    return { source: this.#name, byteOffset: streamOffset! + this.#at, recordId };
  }

  /** Returns the place after the last record. */
  async run(
    source: Source,
    observer: RecordObserver,
    options: BuildIndexOptions,
  ): Promise<VirtualPlace> {
    const raw = openSource(source);
    const name = this.#name = options.name ?? raw.name;
    const cursor = new BlockCursor(name);
    const input = new Input(cursor.watch(raw), options);
    try {
      const [head, data] = await peek({ read: input.read.bind(input), close: raw.close }, 512);
      if (input.compression !== "bgzf" || !startsWith(head, BAM_MAGIC)) {
        throw notIndexable(head, input.compression, name);
      }
      const checked = { ...data, rootCause: input.rootCause.bind(input) };
      const parts = decodeAlignments(checked, { ...options, signal: options.signal, name });
      this.header = (await parts.next()).value as SamHeader;
      let isSound = true;
      // Where a block is damaged or cut short, reading on lets the decompressor say how.
      for await (const batch of parts) isSound &&= this.#show(batch as BamBatch, cursor, observer);
      if (isSound) return cursor;
      const reason = "Cannot index the file: it ends inside a BGZF block";
      throw new ParseError("truncated", reason, { source: name, byteOffset: cursor.block });
    } catch (error) {
      throw this.#batch ? await input.rootCause(error) : error;
    } finally {
      await input.close();
    }
  }

  /** Returns `false` at a record that lies in no whole block. */
  #show(batch: BamBatch, cursor: BlockCursor, observer: RecordObserver): boolean {
    const { bytes, offsets, length, streamOffset } = this.#batch = batch;
    for (let i = 0; i < length; i++) {
      const at = this.#at = offsets[i]!;
      if (!cursor.moveTo(streamOffset! + at)) return false;
      const isMapped = !(bytes[at + bam.FLAG]! & SAM_FLAGS.unmapped);
      const start = bam.int32(bytes, at + bam.START);
      observer.add(
        bam.int32(bytes, at + bam.CONTIG),
        start,
        batch.ends![i]!,
        cursor,
        isMapped,
      );
    }
    return cursor.moveTo(streamOffset! + this.#at + bam.sizeOf(bytes, this.#at));
  }
}

/**
 * Reads a BAM file to its end and returns its index: BAI, or CSI if a contig is too long for that.
 * A record that is out of coordinate order is an error that names it.
 *
 * @example Usage
 * ```ts
 * import { buildBamIndex } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await buildBamIndex("examples/aligned.bam")).format, "bai");
 * assert.equal((await buildBamIndex("examples/aligned.bam", { csi: true })).format, "csi");
 * ```
 */
export async function buildBamIndex(
  source: Source,
  options: BuildIndexOptions = {},
): Promise<BinningIndex> {
  const walk = new BamWalk();
  const builder = new IndexBuilder({
    format: "bai",
    contigName: (contig) => walk.header.dictionary.get(contig)!.name,
    position: () => walk.position(),
    sortAdvice: "`seqs sam sort` sorts it",
  }, checkOptions(options, { format: "`csi`" }));
  const end = await walk.run(source, builder, options);
  const { dictionary } = walk.header;
  let longest = 0;
  for (let i = 0; i < dictionary.size; i++) longest = Math.max(longest, lengthAt(dictionary, i));
  return builder.finish(end, { contigs: dictionary.size, longest });
}

/**
 * Writes a BAM file's index beside it, as `NAME.bai` or `NAME.csi`, and returns it.
 *
 * @example Usage
 * ```ts
 * import { indexBam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".bam" });
 * await Deno.copyFile("examples/aligned.bam", path);
 * const index = await indexBam(path);
 * assert.deepEqual(await Deno.readFile(`${path}.bai`), index.bytes);
 * ```
 */
export async function indexBam(
  path: string | URL,
  options: WriteIndexOptions = {},
): Promise<BinningIndex> {
  const name = pathToIndex(path);
  const { signal } = checkOptions(options);
  const csi = csiFor(options, "bai");
  const index = await buildBamIndex(name, { ...options, signal, csi });
  await writeBinningIndex(options.index ?? `${name}.${index.format}`, index, { signal });
  return index;
}
