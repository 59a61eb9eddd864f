/** Writes CRAM 3.0, with one slice to a container (CRAM 3, sections 5 to 9). */

import { loadCrc32 } from "../../../compress/whole.ts";
import type { ByteSink } from "../../../internal/byte_sink.ts";
import { checkInteger } from "../../../internal/errors.ts";
import { encodeText } from "../../../internal/text.ts";
import * as bam from "../../bam_layout.ts";
import type { BamBatch } from "../../batch.ts";
import type { Encoder } from "../../encoder.ts";
import type { SamHeader } from "../../header.ts";
import type { WriteSamOptions } from "../../write.ts";
import { type Block, COMPRESSION_HEADER, CORE, FILE_HEADER, SLICE_HEADER } from "../block.ts";
import { DEFINITION_SIZE, END_POSITION, type Extent, UNPLACED } from "../container.ts";
import { Baseline } from "./baseline.ts";
import { Bytes } from "./bytes.ts";
import { Draft } from "./draft.ts";
import { Losses } from "./losses.ts";
import { Packer, rawBlock, writeExtent } from "./packer.ts";
import { writeRecords } from "./records.ts";
import { Columns } from "./series.ts";

const NOWHERE: Extent = { referenceId: 0, start: 0, span: 0, recordCount: 0, recordsBefore: 0 };

export class CramEncoder implements Encoder {
  #sink: ByteSink;
  #header: SamHeader;
  #packer: Packer;
  #baseline: Baseline | undefined;
  #settle: Losses["settle"];
  #draft: Draft;
  #columns = new Columns();

  private constructor(sink: ByteSink, header: SamHeader, packer: Packer, losses: Losses) {
    this.#sink = sink;
    this.#header = header;
    this.#packer = packer;
    this.#settle = losses.settle.bind(losses);
    this.#draft = new Draft(header.dictionary);
  }

  /** Writes the start of the file. */
  static async start(
    sink: ByteSink,
    header: SamHeader,
    options: WriteSamOptions,
  ): Promise<Encoder> {
    const packer = new Packer(await loadCrc32(), checkInteger("level", options.level ?? 6, 0, 9));
    const encoder = new CramEncoder(sink, header, packer, new Losses(options.onWarning));
    const baseline = encoder.#baseline = await Baseline.open(header, options);
    // Whatever fails, and wherever, the sink is aborted. That is when to let go of the reference.
    const abort = sink.abort.bind(sink);
    sink.abort = (reason) => abort(reason).then(() => baseline?.close()).catch(() => {});

    const text = encodeText(await baseline?.headerText() ?? header.text);
    const block = await packer.pack(
      FILE_HEADER,
      new Bytes().uint32(text.length).copy(text).view,
      "gzip",
    );
    const definition = new Uint8Array(DEFINITION_SIZE);
    definition.set(encodeText("CRAM\x03\x00"));
    await sink.write(definition);
    await encoder.#container(NOWHERE, 0, [block]);
    return encoder;
  }

  async write({ bytes, offsets, length }: BamBatch): Promise<void> {
    for (let i = 0; i < length; i++) {
      if (this.#draft.endsBefore(bam.int32(bytes, offsets[i]! + bam.CONTIG))) await this.#flush();
      this.#draft.add(bytes, offsets[i]!, this.#settle);
    }
  }

  async finish(): Promise<void> {
    if (this.#draft.offsets.length > 0) await this.#flush();
    const threeEmptyMaps = rawBlock(COMPRESSION_HEADER, Uint8Array.of(1, 0, 1, 0, 1, 0));
    const end = { ...NOWHERE, referenceId: UNPLACED, start: END_POSITION };
    await this.#container(end, 0, [threeEmptyMaps]);
    await this.#baseline?.close();
  }

  async #flush(): Promise<void> {
    const draft = this.#draft, columns = this.#columns, { extent } = draft;
    for (const contig of draft.contigs) {
      if (contig >= 0) await this.#baseline?.check(this.#header.dictionary.get(contig)!);
    }
    const baseline = draft.canUseReference ? this.#baseline : undefined;
    writeRecords(draft, columns, await baseline?.expected(draft));
    const filled = columns.filled();
    for (const [id, { view }] of filled) await this.#packer.addExternal(id, view);

    const md5 = extent.referenceId >= 0 ? await baseline?.digest(extent) : undefined;
    const sliceHeader = writeExtent(new Bytes(), extent).itf8(filled.length + 1)
      .itf8Array(filled.map(([id]) => id))
      .itf8(-1) // No block holds the reference.
      .copy(md5 ?? new Uint8Array(16));
    await this.#container(extent, draft.bases, [
      rawBlock(COMPRESSION_HEADER, columns.compressionHeader(draft.isSorted, !!baseline)),
      rawBlock(SLICE_HEADER, sliceHeader.view),
      rawBlock(CORE, new Uint8Array()),
    ]);
    draft.clear();
    columns.clear();
  }

  async #container(extent: Extent, bases: number, blocks: Block[]): Promise<void> {
    for (const part of this.#packer.container(extent, bases, blocks)) await this.#sink.write(part);
  }
}
