/** Opens a CRAM file, finds or builds its index, and checks that as far as is cheap or called for. */

import { beside, exists } from "../../../io/companion.ts";
import { limitsOf } from "../../../io/parsing.ts";
import type { RandomAccess, SeekableSource } from "../../../io/random_access.ts";
import { nameOf, type Source, toPath } from "../../../io/source.ts";
import { ParsedIndex } from "../../../region/binning_index.ts";
import { misfitOf } from "../../../region/index_check.ts";
import { checkMayBuild, mustVerify } from "../../../region/index_policy.ts";
import { type CraiEntry, readCrai } from "../../crai.ts";
import { buildCrai } from "../../index_cram.ts";
import type { IndexedBamOptions } from "../../indexed_bam.ts";
import { CramAccess } from "./access.ts";
import { CramFile } from "./file.ts";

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
  if (options.index instanceof ParsedIndex) {
    throw new TypeError(`Cannot use a .${options.index.format} with CRAM: expected a .crai`);
  }

  const names = [/$/, /(\.cram)?$/i].map((end) =>
    beside(source, (path) => path.replace(end, ".crai"))
  );
  let place = options.index as Source | undefined;
  for (const name of names) place ??= name && await exists(name, signal) ? name : undefined;
  if (place === undefined) {
    checkMayBuild(bytes, options, (names[0] && nameOf(names[0])) ?? "a .crai", ".crai");
    const access = new CramAccess(file, await build(), misfitOf(bytes.name, undefined));
    await access.probe();
    return access;
  }

  const misfit = misfitOf(bytes.name, nameOf(place));
  const access = new CramAccess(file, await readCrai(place, { signal }), misfit);
  await access.probe();
  // However small, a remote file is not read through unasked.
  if (mustVerify(bytes, source, place, options, 0)) {
    const lost = (await build()).find((entry) => !access.index.covers(entry));
    if (lost) throw misfit(`it misplaces the container at byte ${lost.containerOffset}`);
  }
  return access;
}
