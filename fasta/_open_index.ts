/** Finds or builds a FASTA file's indexes, and checks them as far as is cheap or called for. */

import { ParseError } from "../internal/errors.ts";
import { isBgzf } from "../io/bgzf_access.ts";
import { beside, exists, isNewer } from "../io/companion.ts";
import type { RandomAccess, SeekableSource } from "../io/random_access.ts";
import { nameOf, type Source, toPath } from "../io/source.ts";
import { CheckedFai } from "./_checked_fai.ts";
import { bgzfText, pagedText, type ReadText, staleGzi } from "./_text_access.ts";
import { checkedFai, type FaiEntry, readFai } from "./fai.ts";
import { checkedGzi, type GziEntry, readGzi, scanBlocks } from "./gzi.ts";
import type { IndexedFastaOptions } from "./indexed_fasta.ts";

/** A local file up to this size is read through in a moment, so it always is. */
const SMALL = 1024 * 1024;

/** Reading through a file larger than this takes long enough to deserve a warning. */
const LARGE = 64 * 1024 * 1024;

export async function openIndex(
  file: RandomAccess,
  source: SeekableSource,
  options: IndexedFastaOptions,
): Promise<CheckedFai> {
  const { signal, onWarning, buildIndex = file.isLocal } = options;
  const noteScan = (code: string, why: string): void => {
    const reason = `${why}, so the whole file is read. \`seqs index\` spares that`;
    if (file.size > LARGE) onWarning?.(new ParseError(code, reason, { source: file.name }));
  };
  /** Returns `undefined` for an index that is to be built. */
  const find = async (kind: "fai" | "gzi"): Promise<Source | undefined> => {
    const place = beside(source, (path) => `${path}.${kind}`);
    if (place && await exists(place, signal)) return place;
    if (buildIndex) return void noteScan("missing-index", `There is no .${kind}`);
    // A reference is opened on its user's behalf, who then has no such option to be told of.
    const reason = place
      ? `Cannot find ${nameOf(place)}. \`seqs index\` makes one`
      : `Cannot find a .${kind}. \`seqs index\` makes one, and the \`${kind}\` option takes it`;
    throw new ParseError("missing-index", reason, { source: file.name });
  };
  const mustVerify = (kind: string, index: unknown): boolean => {
    if (options.verify !== undefined) return options.verify;
    if (file.isLocal && file.size <= SMALL) return true;
    if (!isNewer(source, index)) return false;
    noteScan("old-index", `The .${kind} is older than the file and must be checked`);
    return true;
  };

  const compressed = await isBgzf(file);
  const answersAtOnce = toPath(source) !== undefined || source instanceof Uint8Array;
  let read: ReadText = answersAtOnce ? file.read.bind(file) : pagedText(file, options);
  if (compressed) {
    const place = options.gzi ?? await find("gzi");
    const gzi = Array.isArray(place)
      ? checkedGzi(place)
      : await (place ? readGzi(place as Source, { signal }) : scanBlocks(file));
    if (place && mustVerify("gzi", place) && !agree(gzi, await scanBlocks(file))) {
      throw staleGzi(file);
    }
    read = await bgzfText(file, gzi, options);
  }

  const place = options.fai ?? await find("fai");
  const entries = Array.isArray(place)
    ? checkedFai(place)
    : await (place ? readFai(place as Source, { signal }) : scanText(file, source, options));
  const index = new CheckedFai(entries, read, (place && nameOf(place as Source)) || undefined);
  if (!place) index.compare(entries);
  else if (mustVerify("fai", place)) {
    // Whatever there is to warn of was said when the index was made.
    index.compare(await scanText(file, source, { ...options, signal, onWarning: undefined }));
  } else await index.sample(!file.isLocal ? 0 : compressed ? 8 : 256);
  return index;
}

/** Tools differ in whether they list empty blocks, which lie just before the next with data. */
function agree(gzi: GziEntry[], built: GziEntry[]): boolean {
  const offsets = new Map(built.map(({ offset, dataOffset }) => [dataOffset, offset]));
  const last = built.at(-1)?.offset ?? 0;
  return gzi.every(({ offset, dataOffset }) =>
    offsets.has(dataOffset) ? offset <= offsets.get(dataOffset)! : offset > last || dataOffset === 0
  );
}

async function scanText(
  file: RandomAccess,
  source: SeekableSource,
  options: IndexedFastaOptions,
): Promise<FaiEntry[]> {
  const { buildFai } = await import("./fai_build.ts");
  const { signal, onWarning, onProgress, lenient, threads } = options;
  const reading = { name: file.name, signal, onWarning, onProgress, lenient, threads };
  return await buildFai(toPath(source) ?? file.pieces(), reading);
}
