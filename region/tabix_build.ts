import { startsWith } from "../internal/ascii.ts";
import { peek } from "../internal/byte_source.ts";
import { checkInteger, checkOptions, ParseError } from "../internal/errors.ts";
import { releaseSlab, takeSlab } from "../internal/slabs.ts";
import { pathToIndex } from "../io/companion.ts";
import { Input } from "../io/input.ts";
import { fill } from "../io/read_records.ts";
import { SNIFF_SIZE } from "../io/sniff_format.ts";
import { openSource, type Source } from "../io/source.ts";
import { BYTE_ORDER_MARK, TextWindow } from "../io/text_window.ts";
import { BlockCursor, type VirtualPlace } from "../io/virtual_offset.ts";
import { LineLocator } from "./_line_locator.ts";
import type { BinningIndex } from "./binning_index.ts";
import { type BuildIndexOptions, IndexBuilder, type WriteIndexOptions } from "./index_builder.ts";
import { csiFor, writeBinningIndex } from "./index_file.ts";
import { encodeSettings, type Settings, settingsFor, type TabixOptions } from "./tabix_settings.ts";

/** Options for {@linkcode buildTabixIndex}. */
export interface BuildTabixIndexOptions
  extends Omit<BuildIndexOptions, "maxHeaderBytes">, TabixOptions {}

/** Options for {@linkcode indexTabix}. */
export interface IndexTabixOptions
  extends Omit<WriteIndexOptions, "maxHeaderBytes">, TabixOptions {}

/** Reads a whole BGZF text, and shows each record with its virtual offset. */
export class TabixWalk {
  /** Unless they are given, they are found before the first record is shown. */
  settings: Settings | undefined;
  /** The line that is being shown, counted from 1. */
  line = 0;
  name: string | undefined;

  /** Returns the place after the last record. */
  async run(
    source: Source,
    show: (line: LineLocator, place: VirtualPlace) => void,
    options: BuildTabixIndexOptions,
  ): Promise<VirtualPlace> {
    const limit = checkInteger("maxRecordBytes", options.maxRecordBytes ?? 2 ** 30, 1, 2 ** 30);
    const raw = openSource(source);
    const name = this.name = options.name ?? raw.name;
    const cursor = new BlockCursor(name);
    const input = new Input(cursor.watch(raw), options);
    const slab = takeSlab();
    const window = new TextWindow(slab, name);
    try {
      const reading = { read: input.read.bind(input), close: raw.close };
      const [head, data] = await peek(reading, SNIFF_SIZE);
      if (input.compression !== "bgzf") throw notBgzf(input.compression, name);
      const mark = startsWith(head, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
      checkNotUtf16(head, name);
      const settings = this.settings ??= settingsFor(options, head.subarray(mark), name);
      const lines = new LineLocator(window, settings, true);
      let [end, isSound] = [{ block: 0, within: 0 }, true];
      while (!window.ended) {
        const failure = await fill(window, data);
        let after = -1;
        while (lines.next()) {
          if (lines.to - lines.from > limit) throw window.tooLarge("line", limit, "maxRecordBytes");
          if (lines.isRecord) {
            this.line = window.line - 1;
            // Where a block is damaged or cut short, reading on lets the decompressor say how.
            if ((isSound &&= cursor.moveTo(window.offsetOf(lines.from)!))) show(lines, cursor);
            after = window.offsetOf(window.start)!;
          } else if (this.line === 0 && window.bytes[lines.from] !== settings.comment) {
            // So that tabix too passes over track lines and blank ones at the top.
            settings.skipLines = Math.max(settings.skipLines, window.line - 1);
          }
        }
        if (after >= 0 && (isSound &&= cursor.moveTo(after))) end = { ...cursor };
        if (failure) throw failure.error;
        if (window.pending > limit + 2) throw window.tooLarge("line", limit, "maxRecordBytes");
      }
      if (isSound) return end;
      const reason = "Cannot index the file: it ends inside a BGZF block";
      throw new ParseError("truncated", reason, { source: name, byteOffset: cursor.block });
    } catch (error) {
      throw window.ready ? await input.rootCause(error) : error;
    } finally {
      await input.close();
      // After an abort, a read may still be filling the slab.
      if (!options.signal?.aborted) releaseSlab(slab);
    }
  }
}

export function notBgzf(compression: string | undefined, source: string | undefined): ParseError {
  const kind = { none: "plain text", gzip: "plain gzip" }[compression ?? "none"] ?? compression;
  const reason = `Cannot seek in ${kind}: tabix needs BGZF. Convert it with ` +
    "`seqs compress FILE -o NEW.gz`";
  return new ParseError("not-bgzf", reason, { source, byteOffset: 0 });
}

function checkNotUtf16(head: Uint8Array, source: string | undefined): void {
  const window = new TextWindow(new Uint8Array(64), source);
  window.room(4).set(head.subarray(0, 4));
  window.commit(Math.min(4, head.length));
  if (window.offsetOf(0) !== undefined) return;
  throw new ParseError("utf-16", "Cannot index UTF-16 text: save it as UTF-8", { source });
}

/**
 * Reads a BGZF text to its end and returns its index: TBI, or CSI if a position is too large for
 * that. A line that is out of order is an error that names it.
 *
 * @example Usage
 * ```ts
 * import { CompressStream } from "@seqs/bio/compress";
 * import { buildTabixIndex } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const bgzf = new Blob(["chr1\t10\t20\n"]).stream().pipeThrough(new CompressStream());
 * const index = await buildTabixIndex(bgzf, { preset: "bed" });
 * assert.deepEqual([index.format, index.size], ["tbi", 1]);
 * ```
 */
export async function buildTabixIndex(
  source: Source,
  options: BuildTabixIndexOptions = {},
): Promise<BinningIndex> {
  const walk = new TabixWalk();
  const numbers = new Map<string, number>();
  const builder = new IndexBuilder({
    format: "tbi",
    contigName: (contig) => [...numbers.keys()][contig]!,
    position: () => ({ source: walk.name, line: walk.line }),
    sortAdvice: "Sort its records by contig, and then by start",
  }, checkOptions(options, { format: "`preset` or `csi`" }));
  let [name, number] = ["", -1];
  const end = await walk.run(source, ({ contig, start, end }, place) => {
    if (contig !== name) numbers.set(name = contig, number = numbers.get(contig) ?? numbers.size);
    builder.add(number, start, end, place);
  }, options);
  const auxiliary = encodeSettings(walk.settings!, [...numbers.keys()]);
  return builder.finish(end, { contigs: numbers.size, auxiliary });
}

/**
 * Writes a BGZF text's index beside it, as `NAME.tbi` or `NAME.csi`, and returns it.
 *
 * @example Usage
 * ```ts
 * import { writeLines } from "@seqs/bio/io";
 * import { indexTabix, readBinningIndex } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".tsv.gz" });
 * await writeLines(path, ["rs1\tchr1\t100", "rs2\tchr1\t250"]);
 * const index = await indexTabix(path, { columns: { contig: 2, start: 3 } });
 * assert.deepEqual(await readBinningIndex(`${path}.tbi`), index);
 * ```
 */
export async function indexTabix(
  path: string | URL,
  options: IndexTabixOptions = {},
): Promise<BinningIndex> {
  const name = pathToIndex(path);
  const { signal } = checkOptions(options);
  const index = await buildTabixIndex(name, { ...options, signal, csi: csiFor(options, "tbi") });
  await writeBinningIndex(options.index ?? `${name}.${index.format}`, index, { signal });
  return index;
}
