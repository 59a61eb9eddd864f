import type { Slabs } from "../internal/slabs.ts";
import { HEADER, ID_END } from "../internal/slots.ts";
import { encodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import { BatchPacker } from "../io/batch_packer.ts";
import type { Frame } from "../sequence/translator.ts";
import type { FastxRecord } from "./record.ts";

/** A batch, and the frame that each of its records is to be read in. */
type Copies = [batch: Batch<FastxRecord>, frameOf: (index: number) => Frame];

/** Copies whole records once for each frame, since translating uses up the bases. */
export class FrameCopier {
  #packer: BatchPacker<FastxRecord>;
  #frames: readonly Frame[];
  #labels: Uint8Array[] | undefined;
  #packed: Frame[] = [];
  #header = new Uint8Array();

  constructor(slabs: Slabs, frames: readonly Frame[], isLabelled: boolean) {
    this.#packer = new BatchPacker(slabs);
    this.#frames = frames;
    if (isLabelled) this.#labels = frames.map((frame) => encodeText(`_frame=${frame}`));
  }

  /** Mates stay side by side: a pair in the first frame, then the same pair in the next. */
  *copy(batch: Batch<FastxRecord>, mates: number): Generator<Copies> {
    for (let first = 0; first < batch.length; first += mates) {
      for (let k = 0; k < this.#frames.length; k++) {
        for (let i = first; i < first + mates; i++) {
          this.#packer.add(batch, i, this.#labels && this.#labelled(batch, i, this.#labels[k]!));
          this.#packed.push(this.#frames[k]!);
        }
        if (this.#packer.isFull) yield this.#take();
      }
    }
    if (this.#packer.length > 0) yield this.#take();
  }

  #take(): Copies {
    const frames = this.#packed.splice(0);
    return [this.#packer.take(), (index) => frames[index]!];
  }

  /** Returns a header with a label after its ID. It lasts until the next call. */
  #labelled(batch: Batch, index: number, label: Uint8Array): Uint8Array {
    const header = batch.header(index);
    const idLength = batch.at(index, ID_END) - batch.at(index, HEADER);
    const size = header.length + label.length;
    if (size > this.#header.length) this.#header = new Uint8Array(size * 2);
    this.#header.set(header);
    this.#header.copyWithin(idLength + label.length, idLength, header.length).set(label, idLength);
    return this.#header.subarray(0, size);
  }
}
