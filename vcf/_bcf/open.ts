/** Opens a BCF file with its index. */

import { threadCount } from "../../internal/host.ts";
import { BgzfAccess, isBgzf } from "../../io/bgzf_access.ts";
import { limitsOf } from "../../io/parsing.ts";
import type { RandomAccess, SeekableSource } from "../../io/random_access.ts";
import { TextWindow } from "../../io/text_window.ts";
import { joinOffset } from "../../io/virtual_offset.ts";
import { type BinnedOptions, openWithIndex } from "../../region/open_index.ts";
import { BcfAccess, type BcfFile } from "./access.ts";
import { cutHeader, takeBcfHeader } from "./parser.ts";
import { BcfWalk, buildBcfIndex, notBgzf } from "./walk.ts";

export async function openBcf(
  file: RandomAccess,
  source: SeekableSource,
  options: BinnedOptions,
): Promise<BcfAccess> {
  const bcf = await readHeader(file, options);
  return await openWithIndex(file, source, options, {
    names: [(path) => `${path}.csi`, (path) => `${path.replace(/\.bcf$/i, "")}.csi`],
    access: (index, misfit) => new BcfAccess(bcf, index, misfit),
    build: buildBcfIndex,
    verify: (whole, check, reading) => new BcfWalk().run(whole, check, reading),
  });
}

async function readHeader(file: RandomAccess, options: BinnedOptions): Promise<BcfFile> {
  const { maxHeaderBytes, maxRecordBytes } = limitsOf(options);
  const threads = threadCount(options.threads);
  if (!await isBgzf(file)) throw notBgzf(file.name);
  const bgzf = await BgzfAccess.open(file, options);
  const window = new TextWindow(new Uint8Array(64 * 1024), file.name);
  for await (const { data, offset, end } of bgzf.blocks(0)) {
    if (data.length === 0) continue;
    window.room(data.length).set(data);
    window.commit(data.length);
    const dictionaries = takeBcfHeader(window, maxHeaderBytes);
    if (!dictionaries) continue;
    const within = data.length - window.pending;
    const start = joinOffset(
      within > 0xffff ? { block: end, within: 0 } : { block: offset, within },
    );
    return { file, bgzf, dictionaries, start, maxRecordBytes, threads };
  }
  throw cutHeader(file.name);
}
