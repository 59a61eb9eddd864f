/** Opens a BAM file, finds or builds its index, and checks that as far as is cheap or called for. */

import { startsWith } from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { threadCount } from "../internal/workers.ts";
import { BgzfAccess, isBgzf } from "../io/bgzf_access.ts";
import { beside, exists, isNewer } from "../io/companion.ts";
import { limitsOf } from "../io/parsing.ts";
import type { RandomAccess, SeekableSource } from "../io/random_access.ts";
import { nameOf, type Source, toPath } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
import { joinOffset } from "../io/virtual_offset.ts";
import { BinningIndex } from "../region/binning_index.ts";
import { IndexCheck, misfitOf } from "../region/index_check.ts";
import { readBinningIndex } from "../region/index_file.ts";
import { BamAccess } from "./_bam_access.ts";
import type { BamFile } from "./_bam_chunks.ts";
import { notIndexable } from "./_not_indexable.ts";
import { BAM_MAGIC, takeBamHeader } from "./bam_header.ts";
import type { IndexedBamOptions } from "./indexed_bam.ts";

/** Files up to these sizes are read through in a moment, so they always are. */
const SMALL = 1024 * 1024;
const SMALL_REMOTE = 16 * 1024;

/** A file larger than this takes too long to read through without a word. */
const LARGE = 64 * 1024 * 1024;

/** Where tools put the index of `x.bam`, the most usual first. */
const NAMES: ((path: string) => string)[] = [
  (path) => `${path}.bai`,
  (path) => `${path}.csi`,
  (path) => `${path.replace(/\.bam$/i, "")}.bai`,
  (path) => `${path.replace(/\.bam$/i, "")}.csi`,
];

export async function openBam(
  file: RandomAccess,
  source: SeekableSource,
  options: IndexedBamOptions,
): Promise<BamAccess> {
  const { signal, onWarning, onProgress, lenient, threads, buildIndex = file.isLocal } = options;
  const bam = await readHeader(file, options);
  const fault = (code: string, reason: string): ParseError =>
    new ParseError(code, reason, { source: file.name });
  // Whatever there is to warn of in the file has been said by now.
  const reading = { name: file.name, signal, onProgress, lenient, threads, ...limitsOf(options) };
  const whole = (): Source => toPath(source) ?? file.pieces();

  const mustVerify = (place: unknown): boolean => {
    if (options.verify !== undefined) return options.verify;
    if (file.size <= (file.isLocal ? SMALL : SMALL_REMOTE)) return true;
    if (!isNewer(source, place)) return false;
    if (file.size <= LARGE) return true;
    const reason = "The index is older than the file, though it fits both its ends. The " +
      "`verify` option checks all of it, and `seqs index` makes a new one";
    onWarning?.(fault("old-index", reason));
    return false;
  };
  const use = async (place: Source | BinningIndex): Promise<BamAccess> => {
    const isMade = place instanceof BinningIndex;
    const index = isMade ? place : await readBinningIndex(place, { signal });
    const misfit = misfitOf(file.name, isMade ? undefined : nameOf(place));
    const access = new BamAccess(bam, index, misfit);
    await access.probe().catch((error) => {
      const isAstray = error instanceof ParseError && /^(not-bgzf|truncated)$/.test(error.code);
      throw isAstray ? misfit(`the file has no whole block at byte ${error.byteOffset}`) : error;
    });
    if (!mustVerify(place)) return access;
    const check = new IndexCheck(index, misfit);
    await new (await import("./index_build.ts")).BamWalk().run(whole(), check, reading);
    check.finish();
    return access;
  };
  if (options.index !== undefined) return await use(options.index);

  // A new .csi may lie beside an old .bai, or the other way round.
  const places = NAMES.map((rename) => beside(source, rename)).filter((place) => !!place);
  let stale: ParseError | undefined;
  for (const place of new Map(places.map((place) => [String(place), place!])).values()) {
    if (!await exists(place, signal)) continue;
    try {
      const access = await use(place);
      if (stale) onWarning?.(stale);
      return access;
    } catch (error) {
      if (!(error instanceof ParseError) || error.code !== "stale-index") throw error;
      stale ??= error;
    }
  }
  if (stale) throw stale;
  if (!buildIndex) {
    const reason = `Cannot find ${places[0] ? nameOf(places[0]) : "a .bai"} or a .csi. ` +
      "`seqs index` makes one, and the `index` option says where it is";
    throw fault("missing-index", reason);
  }
  if (file.size > LARGE) {
    const reason = "There is no .bai or .csi, so the whole file is read. `seqs index` spares that";
    onWarning?.(fault("missing-index", reason));
  }
  const index = await (await import("./index_build.ts")).buildBamIndex(whole(), reading);
  return new BamAccess(bam, index, misfitOf(file.name, undefined));
}

async function readHeader(file: RandomAccess, options: IndexedBamOptions): Promise<BamFile> {
  const { maxHeaderBytes, maxRecordBytes } = limitsOf(options);
  const threads = threadCount(options.threads);
  if (!await isBgzf(file)) throw notIndexable(await file.read(0, 512), "none", file.name);
  const bgzf = await BgzfAccess.open(file, options);
  const window = new TextWindow(new Uint8Array(64 * 1024), file.name);
  window.ready = true;
  const head = (): Uint8Array => window.bytes.subarray(0, window.end);
  let tried = 0;
  const blocks: { offset: number; end: number; dataEnd: number }[] = [];
  const take = (): BamFile | undefined => {
    if (!startsWith(head(), BAM_MAGIC)) throw notIndexable(head(), "bgzf", file.name);
    tried = window.end;
    const header = takeBamHeader(window, maxHeaderBytes, options.onWarning);
    if (!header) return;
    const i = blocks.findIndex(({ dataEnd }) => dataEnd >= window.start);
    const within = window.start - (blocks[i - 1]?.dataEnd ?? 0);
    const place = within > 0xffff
      ? { block: blocks[i]!.end, within: 0 }
      : { block: blocks[i]!.offset, within };
    return { file, bgzf, header, start: joinOffset(place), maxRecordBytes, threads };
  };
  for await (const { data, offset, end } of bgzf.blocks(0)) {
    if (data.length === 0) continue;
    window.room(data.length).set(data);
    window.commit(data.length);
    blocks.push({ offset, end, dataEnd: window.end });
    // A long header is looked through again only when it has grown by half.
    const bam = window.end >= Math.max(BAM_MAGIC.length, 1.5 * tried) && take();
    if (bam) return bam;
  }
  window.commit(0);
  return take()!;
}
