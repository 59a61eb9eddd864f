/** Reads through a BCF file to build or check its index. */

import { ParseError } from "../../internal/errors.ts";
import { Input, type ReadOptions } from "../../io/input.ts";
import { limitsOf } from "../../io/parsing.ts";
import { fill } from "../../io/read_records.ts";
import { openSource, type Source } from "../../io/source.ts";
import { TextWindow } from "../../io/text_window.ts";
import { BlockCursor, type VirtualPlace } from "../../io/virtual_offset.ts";
import type { BinningIndex } from "../../region/binning_index.ts";
import {
  type BuildIndexOptions,
  IndexBuilder,
  type RecordObserver,
} from "../../region/index_builder.ts";
import type { Dictionaries } from "./dictionaries.ts";
import { BcfParser, takeBcfHeader } from "./parser.ts";

type WalkOptions = ReadOptions & { maxHeaderBytes?: number; maxRecordBytes?: number };

/** Shows each record with its virtual offset to an observer. */
export class BcfWalk {
  /** These are set before the first record is shown. */
  dictionaries!: Dictionaries;
  parser!: BcfParser;

  /** Returns the place after the last record. */
  async run(source: Source, observer: RecordObserver, options: WalkOptions): Promise<VirtualPlace> {
    const { maxHeaderBytes, maxRecordBytes } = limitsOf(options);
    const raw = openSource(source);
    const name = options.name ?? raw.name;
    const cursor = new BlockCursor(name);
    const input = new Input(cursor.watch(raw), options);
    const window = new TextWindow(new Uint8Array(256 * 1024), name);
    let isSound = true;
    try {
      while (!window.ended) {
        const failure = await fill(window, input);
        if (failure) throw failure.error;
        if (input.compression !== "bgzf") throw notBgzf(name);
        if (!(this.dictionaries ??= takeBcfHeader(window, maxHeaderBytes)!)) continue;
        const parser = this.parser ??= new BcfParser(window, this.dictionaries, maxRecordBytes);
        while (parser.next()) {
          // Where a block is damaged or cut short, reading on lets the decompressor say how.
          if (!(isSound &&= cursor.moveTo(window.offsetOf(parser.at)!))) continue;
          observer.add(parser.contig, parser.start, parser.end, cursor);
        }
      }
      if (isSound && cursor.moveTo(window.offsetOf(window.end)!)) return cursor;
      const reason = "Cannot index the file: it ends inside a BGZF block";
      throw new ParseError("truncated", reason, { source: name, byteOffset: cursor.block });
    } catch (error) {
      throw this.parser ? await input.rootCause(error) : error;
    } finally {
      await input.close();
    }
  }
}

export async function buildBcfIndex(
  source: Source,
  options: WalkOptions & BuildIndexOptions,
): Promise<BinningIndex> {
  if (options.csi === false) throw new TypeError("Cannot give BCF a TBI: expected CSI");
  const walk = new BcfWalk();
  const builder = new IndexBuilder({
    format: "csi",
    contigName: (contig) => walk.dictionaries.contigs.entries[contig]!.name,
    position: () => walk.parser.position(),
    sortAdvice: "Sort its records by contig, and then by position",
  }, options);
  const end = await walk.run(source, builder, options);
  const { contigs, header } = walk.dictionaries;
  const longest = header.dictionary.contigs.reduce((most, { length }) => Math.max(most, length), 0);
  return builder.finish(end, { contigs: contigs.entries.length, longest });
}

export function notBgzf(source: string | undefined): ParseError {
  const reason = "Cannot seek in BCF that is not BGZF. Convert it with " +
    "`seqs vcf view FILE -o NEW.bcf`";
  return new ParseError("not-bgzf", reason, { source, byteOffset: 0 });
}
