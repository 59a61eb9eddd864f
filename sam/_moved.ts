/** One input's records, as they are under the header of several. */

import { decodeText, encodeText } from "../internal/text.ts";
import type { Renames } from "./_merge_headers.ts";
import type { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";

/** Renumbers contigs in place. Only new IDs need a copy, which `spare` lends. */
export function moved(
  batch: BamBatch,
  header: SamHeader,
  renames: Renames,
  spare: BamBuilder,
): BamBatch {
  batch.rebind(header);
  if (renames.RG.size + renames.PG.size === 0) return batch;
  for (let i = 0; i < batch.length; i++) {
    rename(spare, spare.copy(batch.bytes, batch.offsets[i]!), renames);
  }
  return spare.take(header);
}

/** Changes the tags of a builder's last record, which is at `at`. */
function rename(builder: BamBuilder, at: number, renames: Renames): void {
  for (const name of ["RG", "PG"] as const) {
    const tag = renames[name].size > 0 ? bam.findTag(builder.bytes, at, name) : -1;
    if (tag < 0 || builder.bytes[tag + 2] !== 0x5a) continue;
    const end = bam.tagEnd(builder.bytes, tag) - 1;
    const id = renames[name].get(decodeText(builder.bytes.subarray(tag + 3, end)));
    if (id === undefined) continue;
    const rest = builder.bytes.slice(end, builder.size);
    builder.size = tag + 3;
    builder.raw(encodeText(id));
    builder.raw(rest);
    bam.setInt32(builder.bytes, at, builder.size - at - 4);
  }
}
