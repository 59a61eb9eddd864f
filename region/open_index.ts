/** Finds or builds a file's binning index, and checks it as far as is cheap or called for. */

import { ParseError } from "../internal/errors.ts";
import type { IndexedOptions } from "../io/bgzf_access.ts";
import { beside, exists } from "../io/companion.ts";
import type { Progress, ReadOptions } from "../io/input.ts";
import { limitsOf } from "../io/parsing.ts";
import type { RandomAccess, SeekableSource } from "../io/random_access.ts";
import { nameOf, type Source, toPath } from "../io/source.ts";
import { type BinningIndex, ParsedIndex } from "./binning_index.ts";
import { IndexCheck, type Misfit, misfitOf } from "./index_check.ts";
import { readBinningIndex } from "./index_file.ts";
import { checkMayBuild, mustVerify } from "./index_policy.ts";

/** Options for opening a file that has a binning index. */
export interface BinnedOptions extends IndexedOptions {
  /** The index, or where it is. By default it is looked for beside a path or URL. */
  index?: Source | BinningIndex;
  /** Whether a missing index is built, in memory. By default it is for a path, `Blob` or bytes. */
  buildIndex?: boolean;
  /**
   * Whether to read the whole file to check the index. By default that is done if the file is small,
   * or newer than its index and up to 64 MiB. Its ends, and all that is read, are always checked.
   */
  verify?: boolean;
  /** Threads that decompress while much of the file is read. */
  threads?: number;
  /** Called while the whole file is read to build or check the index. */
  onProgress?: (progress: Progress) => void;
  /** The longest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest record. Default: 1 GiB. */
  maxRecordBytes?: number;
}

/** What a format of records tells the code that opens it. */
export interface BinnedFormat<Access> {
  /** Its index, where that is not CSI. */
  usual?: "bai" | "tbi";
  /** Where tools put the index of a file, the most usual first. */
  names: ((path: string) => string)[];
  access(index: ParsedIndex, misfit: Misfit, indexName?: string): Access;
  build(whole: Source, options: ReadOptions): Promise<BinningIndex>;
  /** Shows the check every record. */
  verify(whole: Source, check: IndexCheck, options: ReadOptions, access: Access): Promise<unknown>;
}

/** `probe` is the cheap check that every index gets. */
export async function openWithIndex<Access extends { probe(): Promise<void> }>(
  file: RandomAccess,
  source: SeekableSource,
  options: BinnedOptions,
  format: BinnedFormat<Access>,
): Promise<Access> {
  const { signal, onWarning, onProgress, lenient, threads } = options;
  // Whatever there is to warn of in the file has been said by now.
  const reading = { name: file.name, signal, onProgress, lenient, threads, ...limitsOf(options) };
  const whole = (): Source => toPath(source) ?? file.pieces();

  const use = async (place: Source | BinningIndex): Promise<Access> => {
    const stored = place instanceof ParsedIndex ? undefined : place as Source;
    const index =
      (stored === undefined ? place : await readBinningIndex(stored, { signal })) as ParsedIndex;
    const indexName = stored === undefined ? undefined : nameOf(stored);
    const misfit = misfitOf(file.name, indexName);
    const access = format.access(index, misfit, indexName);
    await access.probe().catch((error) => {
      const isAstray = error instanceof ParseError && /^(not-bgzf|truncated)$/.test(error.code);
      throw isAstray ? misfit(`the file has no whole block at byte ${error.byteOffset}`) : error;
    });
    if (!mustVerify(file, source, place, options)) return access;
    const check = new IndexCheck(index, misfit);
    await format.verify(whole(), check, reading, access);
    check.finish();
    return access;
  };
  if (options.index !== undefined) return await use(options.index);

  // A new .csi may lie beside an old .bai or .tbi, or the other way round.
  const places = format.names.map((rename) => beside(source, rename)).filter((place) => !!place);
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
  const usual = `.${format.usual ?? "csi"}`;
  const first = (places[0] && nameOf(places[0])) ?? `a ${usual}`;
  if (format.usual) checkMayBuild(file, options, `${first} or a .csi`, `${usual} or .csi`);
  else checkMayBuild(file, options, first, usual);
  const access = format.access(
    await format.build(whole(), reading) as ParsedIndex,
    misfitOf(file.name, undefined),
  );
  await access.probe();
  return access;
}
