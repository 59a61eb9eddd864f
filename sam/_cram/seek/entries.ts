/** Finds what each slice of a file covers. Most state it, and only the others are decoded. */

import { loadCrc32 } from "../../../compress/whole.ts";
import { ParseError, quote } from "../../../internal/errors.ts";
import type { Input } from "../../../io/input.ts";
import * as bam from "../../bam_layout.ts";
import type { CraiEntry } from "../../crai.ts";
import { unpack } from "../block.ts";
import { readCompressionHeader } from "../compression_header.ts";
import { ContainerReader, MANY_CONTIGS } from "../container.ts";
import { Damage, locate } from "../cursor.ts";
import type { ReadSamOptions } from "../../read.ts";
import { dataContainers, readCramHeader } from "../read.ts";
import { readContents } from "../slice.ts";
import { Outliner } from "./outline.ts";

export async function listSlices(input: Input, options: ReadSamOptions): Promise<CraiEntry[]> {
  const { name: source } = options;
  const containers = new ContainerReader(input, source);
  const header = await readCramHeader(containers, options);
  if (input.compression !== "none") {
    const reason = `Cannot index CRAM inside ${input.compression}: \`seqs decompress\` undoes that`;
    throw new ParseError("not-seekable", reason, { source });
  }
  const outliner = new Outliner(header, options);
  const entries: { -readonly [Key in keyof CraiEntry]: CraiEntry[Key] }[] = [];
  const last = { contig: 0, start: -1 };
  const where = (contig: number, start: number): string =>
    contig < 0 ? "no contig" : quote(`${header.dictionary.get(contig)!.name}:${start + 1}`);

  for await (const container of dataContainers(containers, options)) {
    if (container.recordCount === 0) continue;
    const containerOffset = container.offset;
    /** Adds a record or a whole slice. The unplaced come last, as if -1 had no sign. */
    const add = (sliceOffset: number, sliceSize: number, ...extent: [number, number, number]) => {
      const [contig, start, end] = extent[0] === -1 ? [-1, -1, -1] : extent;
      if (contig < -1 || contig >= header.dictionary.size || start < -1 || end < start) {
        throw new Damage("a slice lies on no contig of the header");
      }
      if (((contig >>> 0) - (last.contig >>> 0) || start - last.start) < 0) {
        const reason = `Cannot index the file: a record on ${where(contig, start)} follows one ` +
          `on ${where(last.contig, last.start)}. \`seqs sam sort\` sorts it`;
        throw new ParseError("unsorted", reason, { source, byteOffset: containerOffset });
      }
      [last.contig, last.start] = [contig, start];
      const entry = entries.at(-1);
      const isSame = entry?.containerOffset === containerOffset &&
        entry.sliceOffset === sliceOffset && entry.contigIndex === contig;
      if (isSame) entry.end = Math.max(entry.end, end);
      else {entries.push({
          contigIndex: contig,
          start,
          end,
          containerOffset,
          sliceOffset,
          sliceSize,
        });}
    };
    try {
      const { compressionHeader, slices } = readContents(container, await loadCrc32());
      outliner.checkSize(compressionHeader.size);
      const format = readCompressionHeader(await unpack(compressionHeader));
      for (const slice of slices.filter(({ recordCount }) => recordCount > 0)) {
        const { referenceId, start, span, offset, size } = slice;
        // Writers store positions as differences when they are in order.
        if (referenceId !== MANY_CONTIGS && (format.hasDeltas || referenceId < 0)) {
          add(offset, size, referenceId, start - 1, start - 1 + span);
          continue;
        }
        const batch = await outliner.decode(format, slice);
        for (let i = 0; i < batch.length; i++) {
          const end = bam.indexedEndOf(batch.bytes, batch.offsets[i]!);
          add(offset, size, batch.contigIndex(i), batch.start(i), end);
        }
      }
    } catch (error) {
      throw locate(error, source, containerOffset);
    }
  }
  return entries;
}
