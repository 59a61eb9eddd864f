/** Brings the mates among some alignments together, and deals reads out to their files. */

import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { SLAB_SIZE } from "../internal/slabs.ts";
import type { ExternalSort } from "../io/external_sort.ts";
import { compareLabels, labelEnd } from "../io/labels.ts";
import { Labeller } from "./_order.ts";
import { mateOf, type ReadText, REPEATS } from "./_read_text.ts";
import { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import type { AlignmentReader } from "./reader.ts";
import type { SamToFastqCounts } from "./to_fastq.ts";

/** The index of the sink for each kind of read, or -1. First mates go to the first. */
type Targets = Record<"second" | "orphans" | "unpaired", number>;

export class Outputs {
  readonly counts: SamToFastqCounts = { pairs: 0, orphans: 0, unpaired: 0, notPrimary: 0 };
  #sinks: ByteSink[];
  #buffers: BamBuilder[];
  #targets: Targets;
  #text: ReadText;

  constructor(sinks: ByteSink[], targets: Targets, text: ReadText) {
    this.#sinks = sinks;
    this.#buffers = sinks.map(() => new BamBuilder());
    this.#targets = targets;
    this.#text = text;
  }

  pair(first: Uint8Array, firstAt: number, second: Uint8Array, secondAt: number): void {
    this.#text.add(this.#buffers[0]!, first, firstAt);
    this.#text.add(this.#buffers[this.#targets.second]!, second, secondAt);
    this.counts.pairs++;
  }

  single(kind: "orphans" | "unpaired", bytes: Uint8Array, at: number): void {
    const buffer = this.#buffers[this.#targets[kind]];
    if (!buffer) {
      const reason = "it has no mate. Name a file for such reads with the `orphans` option";
      throw this.#text.fault(bytes, at, reason, "missing-mate");
    }
    this.#text.add(buffer, bytes, at);
    this.counts[kind]++;
  }

  get isFull(): boolean {
    return this.#buffers.some(({ size }) => size >= SLAB_SIZE / 2);
  }

  /** Feeds all sinks in step, since they may be pipes that one program reads. */
  async flush(): Promise<void> {
    await Promise.all(this.#buffers.map(async (buffer, i) => {
      if (buffer.size > 0) await this.#sinks[i]!.write(buffer.bytes.subarray(0, buffer.size));
      buffer.size = 0;
    }));
    await breathe();
  }
}

/** Mates have one name and one read group, since names may repeat in a merged file. */
const mateLabeller = (): Labeller => new Labeller("queryname", "RG");

/** Writes all that needs no waiting, and adds the other mates to the sort. */
export async function pairNeighbours(
  reader: AlignmentReader,
  sort: ExternalSort,
  out: Outputs,
  signal: AbortSignal | undefined,
): Promise<void> {
  const held = new BamBuilder();
  let [heldLabel, label] = [mateLabeller(), mateLabeller()];
  await reader.drain(async ({ bytes, offsets, length }) => {
    for (let i = 0; i < length; i++) {
      const at = offsets[i]!;
      const mate = mateOf(bytes, at);
      if (bam.uint16(bytes, at + bam.FLAG) & REPEATS) out.counts.notPrimary++;
      else if (mate === 0) out.single("unpaired", bytes, at);
      else {
        label.label(bytes, at);
        const isPair = held.size > 0 && mateOf(held.bytes, 0) !== mate &&
          compareLabels(heldLabel.bytes, 0, label.bytes, 0, 1) === 0;
        if (isPair && mate === 2) out.pair(held.bytes, 0, bytes, at);
        else if (isPair) out.pair(bytes, at, held.bytes, 0);
        else if (held.size > 0) heldLabel.addTo(sort, held.bytes, 0);
        held.size = held.length = 0;
        if (!isPair) held.copy(bytes, at);
        [heldLabel, label] = [label, heldLabel];
        if (sort.isFull) await sort.spill();
      }
    }
    await out.flush();
  }, signal);
  if (held.size > 0) heldLabel.addTo(sort, held.bytes, 0);
}

/** A name's first mates come before its second. If it has several, they pair off in turn. */
export async function pairSorted(sort: ExternalSort, out: Outputs): Promise<void> {
  /** The first mates of one name, each behind its label. Those before `next` are written. */
  const firsts = new BamBuilder();
  let next = 0;
  const take = (): number => {
    const at = labelEnd(firsts.bytes, next);
    next = at + bam.sizeOf(firsts.bytes, at);
    return at;
  };
  for (const items = await sort.sorted();;) {
    const hasItem = items.next();
    const { bytes, start, end } = items;
    if (!hasItem || firsts.size > 0 && compareLabels(firsts.bytes, 0, bytes, start, 1) !== 0) {
      while (next < firsts.size) out.single("orphans", firsts.bytes, take());
      next = firsts.size = 0;
    }
    if (!hasItem) return;
    const at = labelEnd(bytes, start);
    if (mateOf(bytes, at) === 1) firsts.raw(bytes, start, end);
    else if (next < firsts.size) out.pair(firsts.bytes, take(), bytes, at);
    else out.single("orphans", bytes, at);
    if (out.isFull) await out.flush();
  }
}
