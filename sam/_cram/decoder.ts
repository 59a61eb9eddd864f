/** Containers as batches, in any order: what streaming and random access share. */

import { loadCrc32 } from "../../compress/whole.ts";
import { ParseError } from "../../internal/errors.ts";
import { encodeText } from "../../internal/text.ts";
import { limitsOf } from "../../io/parsing.ts";
import { BamBuilder } from "../bam_builder.ts";
import type { BamBatch } from "../batch.ts";
import type { SamHeader } from "../header.ts";
import type { DecodeOptions } from "./options.ts";
import { CORE, unpack } from "./block.ts";
import { type CompressionHeader, readCompressionHeader } from "./compression_header.ts";
import type { Container } from "./container.ts";
import { Cursor, Damage, locate } from "./cursor.ts";
import { Bits, type SliceData } from "./encoding.ts";
import { type FileState, RecordDecoder } from "./records.ts";
import { Reference } from "./reference.ts";
import { readContents, type Slice } from "./slice.ts";

/** Decodes one slice at a time, so calls must not overlap. Close it to release the reference. */
export class CramDecoder {
  #file: FileState;
  #options: DecodeOptions;
  #limit: number;
  #bytesLeft: number;

  constructor(header: SamHeader, options: DecodeOptions) {
    const source = options.name;
    const limit = this.#limit = limitsOf(options).maxRecordBytes;
    this.#options = options;
    this.#bytesLeft = options.maxBytes ?? Infinity;
    const groups = header.text.match(/^@RG\b.*/gm) ?? [];
    this.#file = {
      header,
      reference: new Reference(header.dictionary, options),
      builder: new BamBuilder(),
      readGroups: groups.map((line) => encodeText(/\tID:([^\t]*)/.exec(line)?.[1] ?? "")),
      namePrefix: (source ?? "-").replace(/^.*[\\/]/s, "").replace(/[^!-?A-~]/g, "_").slice(0, 200),
      fillMd: options.fillMd ?? false,
      checkSize: (size) => {
        if (size <= limit && size <= this.#bytesLeft) return;
        const reason = size > limit
          ? `a CRAM slice of over ${limit} bytes: the \`maxRecordBytes\` option is the limit`
          : `more than ${options.maxBytes} bytes: the \`maxBytes\` option is the limit`;
        throw new ParseError("limit", `Cannot read ${reason}`, { source });
      },
    };
  }

  /** Yields a batch for each slice that is wanted. Each lasts until the next. */
  async *batches(
    container: Container,
    isWanted: (slice: Slice) => boolean = () => true,
  ): AsyncGenerator<BamBatch, void> {
    try {
      const { compressionHeader, slices } = readContents(container, await loadCrc32());
      this.#file.checkSize(compressionHeader.size);
      const format = readCompressionHeader(await unpack(compressionHeader));
      for (const slice of slices) {
        this.#options.signal?.throwIfAborted();
        if (isWanted(slice)) yield await this.#decode(format, slice);
      }
    } catch (error) {
      throw locate(error, this.#options.name, container.offset);
    }
  }

  async #decode(format: CompressionHeader, slice: Slice): Promise<BamBatch> {
    const file = this.#file;
    file.checkSize(slice.blocks.reduce((sum, block) => sum + block.size, 0));
    const limit = Math.min(this.#limit, this.#bytesLeft);
    const data: SliceData = { core: new Bits(new Uint8Array()), external: new Map(), limit };
    for (const block of slice.blocks) {
      const bytes = await unpack(block);
      if (block.type === CORE) data.core = new Bits(bytes);
      else data.external.set(block.id, new Cursor(bytes, `the block ${block.id}`));
    }
    const isEmbedded = slice.embeddedId >= 0 && slice.referenceId >= 0;
    const embedded = isEmbedded ? data.external.get(slice.embeddedId) : undefined;
    if (isEmbedded && !embedded) throw new Damage("a slice lacks the reference that it promises");
    file.reference.enter(slice, embedded?.bytes);
    const batch = await new RecordDecoder(file, format, slice, data).decode();
    if (batch.length > 0) this.#bytesLeft -= batch.run(0, batch.length).length;
    return batch;
  }

  close(): Promise<void> {
    return this.#file.reference.close();
  }
}
