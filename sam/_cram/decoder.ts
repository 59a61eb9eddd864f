/** Containers as batches, in any order: what streaming and random access share. */

import { loadCrc32 } from "../../compress/whole.ts";
import { ParseError } from "../../internal/errors.ts";
import { inOrder } from "../../internal/in_order.ts";
import { SLAB_SIZE } from "../../internal/slabs.ts";
import { encodeText } from "../../internal/text.ts";
import { limitsOf } from "../../io/parsing.ts";
import { BamBuilder } from "../bam_builder.ts";
import type { BamBatch } from "../batch.ts";
import type { SamHeader } from "../header.ts";
import type { ReadSamOptions } from "../read.ts";
import { Unpacker } from "./_pool.ts";
import { CORE, unpack } from "./block.ts";
import { type CompressionHeader, readCompressionHeader } from "./compression_header.ts";
import type { Container } from "./container.ts";
import { Cursor, Damage, locate } from "./cursor.ts";
import { Bits, type SliceData } from "./encoding.ts";
import { type FileState, RecordDecoder } from "./records.ts";
import { Reference } from "./reference.ts";
import { readContents, type Slice } from "./slice.ts";

interface Job {
  /** Where its container starts. */
  offset: number;
  format: CompressionHeader;
  slice: Slice;
  unpacked(): Promise<Uint8Array>;
}

/** Returns what all slices of a file are decoded with. `bytesLeft` says what `maxBytes` still allows. */
export function fileStateOf(
  header: SamHeader,
  options: ReadSamOptions,
  bytesLeft: () => number,
): FileState {
  const source = options.name;
  const limit = limitsOf(options).maxRecordBytes;
  const groups = header.text.match(/^@RG\b.*/gm) ?? [];
  return {
    header,
    reference: new Reference(header.dictionary, options),
    builder: new BamBuilder(),
    readGroups: groups.map((line) => encodeText(/\tID:([^\t]*)/.exec(line)?.[1] ?? "")),
    namePrefix: (source ?? "-").replace(/^.*[\\/]/s, "").replace(/[^!-?A-~]/g, "_").slice(0, 200),
    fillMd: options.fillMd ?? false,
    omitBases: options.omitBases ?? false,
    checkSize: (size) => {
      if (size <= limit && size <= bytesLeft()) return;
      const reason = size > limit
        ? `a CRAM slice of over ${limit} bytes: the \`maxRecordBytes\` option is the limit`
        : `more than ${options.maxBytes} bytes: the \`maxBytes\` option is the limit`;
      throw new ParseError("limit", `Cannot read ${reason}`, { source });
    },
  };
}

/** Decodes one slice at a time, so calls must not overlap. Close it to release the reference. */
export class CramDecoder {
  #file: FileState;
  #options: ReadSamOptions;
  #unpacker: Unpacker;
  #limit: number;
  #bytesLeft: number;

  constructor(header: SamHeader, options: ReadSamOptions) {
    this.#limit = limitsOf(options).maxRecordBytes;
    this.#options = options;
    this.#unpacker = new Unpacker(options.threads);
    this.#bytesLeft = options.maxBytes ?? Infinity;
    this.#file = fileStateOf(header, options, () => this.#bytesLeft);
  }

  /**
   * Yields batches that each last until the next. With `isWanted`, there is one for each slice that
   * is. Otherwise they are small, to save memory and stay in the processor's cache.
   */
  async *batches(
    containers: Container | AsyncIterable<Container>,
    isWanted?: (slice: Slice) => boolean,
  ): AsyncGenerator<BamBatch, void> {
    const jobs = this.#jobs("offset" in containers ? [containers] : containers, isWanted);
    const next = async (): Promise<Job | undefined> => (await jobs.next()).value ?? undefined;
    // Workers decompress the coming slices while this thread makes records of the present one.
    for await (const job of inOrder(next, (job) => job, this.#unpacker.depth)) {
      this.#options.signal?.throwIfAborted();
      try {
        yield* this.#decode(job, isWanted ? Infinity : SLAB_SIZE / 2);
      } catch (error) {
        throw locate(error, this.#options.name, job.offset);
      }
    }
  }

  async *#jobs(
    containers: Iterable<Container> | AsyncIterable<Container>,
    isWanted: (slice: Slice) => boolean = () => true,
  ): AsyncGenerator<Job, void> {
    for await (const container of containers) {
      const { offset } = container;
      try {
        const { compressionHeader, slices } = readContents(container, await loadCrc32());
        this.#file.checkSize(compressionHeader.size);
        const format = readCompressionHeader(await unpack(compressionHeader));
        for (const slice of slices.filter((slice) => isWanted(slice))) {
          this.#file.checkSize(slice.blocks.reduce((sum, block) => sum + block.size, 0));
          yield { offset, format, slice, unpacked: this.#unpacker.start(slice.blocks) };
        }
      } catch (error) {
        throw locate(error, this.#options.name, offset);
      }
    }
  }

  async *#decode({ format, slice, unpacked }: Job, enough: number): AsyncGenerator<BamBatch, void> {
    const file = this.#file;
    const limit = Math.min(this.#limit, this.#bytesLeft);
    const data: SliceData = { core: new Bits(new Uint8Array()), external: new Map(), limit };
    const buffer = await unpacked();
    let at = 0;
    for (const { type, id, size } of slice.blocks) {
      const bytes = buffer.subarray(at, at += size);
      if (type === CORE) data.core = new Bits(bytes);
      else data.external.set(id, new Cursor(bytes, `the block ${id}`));
    }
    const isEmbedded = slice.embeddedId >= 0 && slice.referenceId >= 0;
    const embedded = isEmbedded ? data.external.get(slice.embeddedId) : undefined;
    if (isEmbedded && !embedded) throw new Damage("a slice lacks the reference that it promises");
    file.reference.enter(slice, embedded?.bytes);
    const records = new RecordDecoder(file, format, slice, data);
    let size = 0;
    do {
      const batch = await records.decode(enough);
      if (batch.length > 0) size += batch.run(0, batch.length).length;
      if (records.isDone) {
        this.#unpacker.release(buffer);
        this.#bytesLeft -= size;
      }
      yield batch;
    } while (!records.isDone);
  }

  close(): Promise<void> {
    return this.#file.reference.close();
  }
}
