/** Opens a BAM file with its index. */

import { startsWith } from "../internal/ascii.ts";
import { threadCount } from "../internal/host.ts";
import { BgzfAccess, isBgzf } from "../io/bgzf_access.ts";
import { limitsOf } from "../io/parsing.ts";
import type { RandomAccess, SeekableSource } from "../io/random_access.ts";
import { TextWindow } from "../io/text_window.ts";
import { joinOffset } from "../io/virtual_offset.ts";
import { openWithIndex } from "../region/open_index.ts";
import { BamAccess } from "./_bam_access.ts";
import type { BamFile } from "./_bam_chunks.ts";
import { notIndexable } from "./_not_indexable.ts";
import { BAM_MAGIC, takeBamHeader } from "./bam_header.ts";
import type { IndexedBamOptions } from "./indexed_bam.ts";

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
  const bam = await readHeader(file, options);
  return await openWithIndex(file, source, options, {
    usual: "bai",
    names: NAMES,
    access: (index, misfit) => new BamAccess(bam, index, misfit),
    build: async (whole, reading) =>
      (await import("./index_build.ts")).buildBamIndex(whole, reading),
    verify: async (whole, check, reading) =>
      new (await import("./index_build.ts")).BamWalk().run(whole, check, reading),
  });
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
