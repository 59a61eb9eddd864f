/** Records without their bases, for work that needs only flags and positions, and so no reference. */

import { limitsOf } from "../../../io/parsing.ts";
import type { BamBatch } from "../../batch.ts";
import type { SamHeader } from "../../header.ts";
import { CORE, unpack } from "../block.ts";
import type { CompressionHeader } from "../compression_header.ts";
import { Cursor } from "../cursor.ts";
import { fileStateOf } from "../decoder.ts";
import { Bits, type SliceData } from "../encoding.ts";
import type { ReadSamOptions } from "../../read.ts";
import { type FileState, RecordDecoder } from "../records.ts";
import type { Slice } from "../slice.ts";

export class Outliner {
  readonly checkSize: (size: number) => void;
  #file: FileState;
  #limit: number;

  constructor(header: SamHeader, options: ReadSamOptions) {
    this.#limit = limitsOf(options).maxRecordBytes;
    const file = fileStateOf(header, options, () => Infinity);
    this.#file = { ...file, namePrefix: "", fillMd: false, omitBases: true };
    this.checkSize = file.checkSize;
  }

  /** The batch lasts until the next. */
  async decode(format: CompressionHeader, slice: Slice): Promise<BamBatch> {
    this.checkSize(slice.blocks.reduce((sum, { size }) => sum + size, 0));
    const core = slice.blocks.find(({ type }) => type === CORE);
    const bits = new Bits(core ? await unpack(core) : new Uint8Array());
    const data: SliceData = { core: bits, external: new Map(), limit: this.#limit };
    for (const block of slice.blocks) {
      if (block !== core) data.external.set(block.id, new Cursor(await unpack(block), "a block"));
    }
    return await new RecordDecoder(this.#file, format, slice, data).decode();
  }
}
