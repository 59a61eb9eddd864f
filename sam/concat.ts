import { joined } from "../io/headed_reader.ts";
import { mergeHeaders } from "./_merge_headers.ts";
import { moved } from "./_moved.ts";
import { BamBuilder } from "./bam_builder.ts";
import type { SamHeader } from "./header.ts";
import type { MergeSamOptions } from "./merge.ts";
import { type SamRecords, toSamReader } from "./operation.ts";
import { AlignmentReader, type Parts, type SamReader } from "./reader.ts";
import { checkDeclared, undeclared, UndeclaredContigs } from "./undeclared.ts";

/** Returns the records of one input after another, under a merged header that claims no order. */
export function concatSam(
  inputs: readonly SamRecords[],
  { names, signal, onWarning }: Pick<MergeSamOptions, "signal" | "onWarning"> & { names: string[] },
): SamReader {
  const readers = inputs.map((input) => toSamReader(input));
  return new AlignmentReader(
    ...joined(readers, signal, async function* (headers: SamHeader[]): Parts {
      const { header: merged, renames } = mergeHeaders(headers, names, { onWarning });
      const header = merged.sortOrder ?? merged.groupOrder
        ? merged.with({ sortOrder: "unsorted", groupOrder: undefined, subSort: undefined })
        : merged;
      if (header.dictionary.size === 0) undeclared.set(header, new UndeclaredContigs());
      yield header;
      const spare = new BamBuilder();
      for (const [i, reader] of readers.entries()) {
        for await (const batch of reader.lend()) {
          if (header.dictionary.size > 0) checkDeclared(batch, `join ${names[i]} to the others`);
          yield moved(batch, header, renames[i]!, spare);
        }
      }
    }),
  );
}
