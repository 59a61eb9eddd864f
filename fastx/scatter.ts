import { HEADER, PLUS, QUALITY, SEQUENCE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { FileSet, Member } from "../io/file_set.ts";
import type { Writing } from "../io/write_records.ts";

/** Adds each record of a batch to its own file, or to none. `out` is room for their text. */
export function scatter(
  set: FileSet,
  format: Writing<never>,
  batch: Batch,
  files: readonly (Member | undefined)[],
  out: Uint8Array,
): void {
  if (batch.format === "fasta") {
    for (let i = 0; i < batch.length; i++) {
      if (!files[i]) continue;
      for (const text of format.render(batch.slice(i, i + 1), out)) set.write(files[i]!, text);
    }
    return;
  }
  // The size of a FASTQ record is plain, so all are made text at once and then cut apart.
  let i = 0;
  for (const text of format.render(batch, out)) {
    for (let at = 0; at < text.length; i++) {
      const from = at;
      at += batch.size(i, HEADER) + batch.size(i, SEQUENCE) + batch.size(i, PLUS) +
        batch.size(i, QUALITY) + "@\n\n+\n\n".length;
      if (files[i]) set.write(files[i]!, text, from, at);
    }
  }
}
