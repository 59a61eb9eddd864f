/** Opens a CRAM file, finds or builds its index, and checks that as far as is cheap or called for. */

import { ParseError } from "../../../internal/errors.ts";
import { beside, exists, isNewer } from "../../../io/companion.ts";
import { limitsOf } from "../../../io/parsing.ts";
import type { RandomAccess, SeekableSource } from "../../../io/random_access.ts";
import { nameOf, type Source, toPath } from "../../../io/source.ts";
import { BinningIndex } from "../../../region/binning_index.ts";
import { misfitOf } from "../../../region/index_check.ts";
import { type CraiEntry, readCrai } from "../../crai.ts";
import { buildCrai } from "../../index_cram.ts";
import type { IndexedBamOptions } from "../../indexed_bam.ts";
import { CramAccess } from "./access.ts";
import { CramFile } from "./file.ts";

/** Up to the first size a file is read through in a moment. Past the second, not without a word. */
const [SMALL, LARGE] = [1 << 20, 64 << 20];

export async function openCram(
  bytes: RandomAccess,
  source: SeekableSource,
  options: IndexedBamOptions,
): Promise<CramAccess> {
  const { signal, onWarning, onProgress, lenient, reference, fillMd } = options;
  const reading = { name: bytes.name, signal, lenient, ...limitsOf(options) };
  const file = await CramFile.open(bytes, { ...reading, onWarning, reference, fillMd });
  const build = (): Promise<CraiEntry[]> =>
    buildCrai(toPath(source) ?? bytes.pieces(), { ...reading, onProgress });
  const fault = (code: string, reason: string): ParseError =>
    new ParseError(code, reason, { source: bytes.name });
  if (options.index instanceof BinningIndex) {
    throw new TypeError(`Cannot use a .${options.index.format} with CRAM: expected a .crai`);
  }

  const names = [/$/, /(\.cram)?$/i].map((end) =>
    beside(source, (path) => path.replace(end, ".crai"))
  );
  let place: Source | undefined = options.index;
  for (const name of names) place ??= name && await exists(name, signal) ? name : undefined;
  if (place === undefined) {
    const missing = `Cannot find ${names[0] ? nameOf(names[0]) : "a .crai"}`;
    if (!(options.buildIndex ?? bytes.isLocal)) {
      const advice = "`seqs index` makes one, and the `index` option says where it is";
      throw fault("missing-index", `${missing}. ${advice}`);
    }
    if (bytes.size > LARGE) {
      const outcome = "so the whole file is read. `seqs index` spares that";
      onWarning?.(fault("missing-index", `${missing}, ${outcome}`));
    }
    const access = new CramAccess(file, await build(), misfitOf(bytes.name, undefined));
    await access.probe();
    return access;
  }

  const misfit = misfitOf(bytes.name, nameOf(place));
  const access = new CramAccess(file, await readCrai(place, { signal }), misfit);
  await access.probe();
  const isOld = isNewer(source, place);
  if (options.verify ?? (bytes.isLocal && bytes.size <= (isOld ? LARGE : SMALL))) {
    const lost = (await build()).find((entry) => !access.index.covers(entry));
    if (lost) throw misfit(`it misplaces the container at byte ${lost.containerOffset}`);
  } else if (isOld && options.verify === undefined) {
    const advice = "The `verify` option checks all of it, and `seqs index` makes a new one";
    onWarning?.(fault("old-index", `The index is older than the file. ${advice}`));
  }
  return access;
}
