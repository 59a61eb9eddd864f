/** When a file is read through for the sake of its index, and what is said about that. */

import { ParseError } from "../internal/errors.ts";
import { isNewer } from "../io/companion.ts";
import type { RandomAccess, SeekableSource } from "../io/random_access.ts";
import type { BinnedOptions } from "./open_index.ts";

/** Files up to these sizes are read through in a moment, so they always are. */
const SMALL = 1024 * 1024;
const SMALL_REMOTE = 16 * 1024;

/** A file larger than this takes too long to read through without a word. */
const LARGE = 64 * 1024 * 1024;

/** Tells whether to check all of the index at `place`, and warns of an old one that is not. */
export function mustVerify(
  file: RandomAccess,
  source: SeekableSource,
  place: unknown,
  { verify, onWarning }: BinnedOptions,
  smallRemote = SMALL_REMOTE,
): boolean {
  if (verify !== undefined) return verify;
  if (file.size <= (file.isLocal ? SMALL : smallRemote)) return true;
  if (!isNewer(source, place)) return false;
  if (file.size <= LARGE) return true;
  const reason = "The index is older than the file, though it fits both its ends. The " +
    "`verify` option checks all of it, and `seqs index` makes a new one";
  onWarning?.(new ParseError("old-index", reason, { source: file.name }));
  return false;
}

/** Throws unless an index may be built. `sought` names the missing one, and `kinds` its formats. */
export function checkMayBuild(
  file: RandomAccess,
  { buildIndex, onWarning }: BinnedOptions,
  sought: string,
  kinds: string,
): void {
  const fault = (reason: string): ParseError =>
    new ParseError("missing-index", reason, { source: file.name });
  if (!(buildIndex ?? file.isLocal)) {
    const advice = "`seqs index` makes one, and the `index` option says where it is";
    throw fault(`Cannot find ${sought}. ${advice}`);
  }
  if (file.size <= LARGE) return;
  onWarning?.(fault(`There is no ${kinds}, so the whole file is read. \`seqs index\` spares that`));
}
