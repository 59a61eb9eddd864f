import type { ByteSource } from "../internal/byte_source.ts";
import { hasScores, ReadText, REPEATS } from "./_read_text.ts";
import { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import { BamBatch } from "./batch.ts";
import { decodeAlignments } from "./decode.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { ReadSamOptions } from "./read.ts";

/**
 * Turns decompressed alignments into the text of their reads, each once and in the input's order.
 * No quality is made up: reads without any become FASTA.
 */
export function asReads(input: ByteSource, options: ReadSamOptions): ByteSource {
  const parts = decodeAlignments(input, options);
  const out = new BamBuilder();
  let text: ReadText | undefined;
  let isScored = true;
  let taken = 0;
  const add = (bytes: Uint8Array, at: number): void => {
    const flag = bam.uint16(bytes, at + bam.FLAG);
    if (flag & REPEATS) return;
    if (!text) {
      isScored = hasScores(bytes, at);
      const { name, onWarning } = options;
      text = new ReadText({ name, onWarning, format: isScored ? "fastq" : "fasta" });
    }
    if (hasScores(bytes, at) !== isScored && bam.int32(bytes, at + bam.BASE_COUNT) > 0) {
      const reason = `it has ${isScored ? "no " : ""}qualities, unlike the first`;
      throw text.fault(bytes, at, reason, "mixed-formats");
    }
    if (!(flag & SAM_FLAGS.unmapped)) {
      text.warn("aligned", bytes, at, "is aligned: each read counts once, as it was sequenced");
    }
    text.add(out, bytes, at);
  };
  return {
    async read(into) {
      while (taken === out.size) {
        taken = out.size = 0;
        const { done, value } = await parts.next();
        if (done) return 0;
        if (!(value instanceof BamBatch)) continue;
        for (let i = 0; i < value.length; i++) add(value.bytes, value.offsets[i]!);
      }
      const count = Math.min(into.length, out.size - taken);
      into.set(out.bytes.subarray(taken, taken += count));
      return count;
    },
    close: async () => void await parts.return(),
  };
}
