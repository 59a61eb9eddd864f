/** Keeps a merge from calling a sample missing inside a gVCF block that says it is not. */

import { inputName, type VcfInputsOptions } from "./_joined_header.ts";
import type { Group } from "./_merge_groups.ts";
import { faultAt } from "./_sites.ts";
import type { VcfRecord } from "./record.ts";

/** The latest reference block of each input. */
export class OpenBlocks {
  #blocks: ({ contig: string; start: number; end: number } | undefined)[] = [];
  #options: VcfInputsOptions;

  constructor(options: VcfInputsOptions) {
    this.#options = options;
  }

  /** Notes the blocks among the records that each input has at one position. */
  open(site: readonly VcfRecord[][]): void {
    site.forEach((records, input) => {
      for (const record of records) {
        const { start, end } = record;
        if (end <= start + record.ref.length || record.header.samples.length === 0) continue;
        if (record.kinds.some((kind) => kind !== "reference")) continue;
        this.#blocks[input] = { contig: record.contig, start, end };
      }
    });
  }

  /** Refuses a record that lacks an input whose block it lies in. */
  check(group: Group): void {
    this.#blocks.forEach((block, input) => {
      if (!block || group[input]) return;
      const record = group.find(Boolean)!;
      if (record.start >= block.end || record.contig !== block.contig) return;
      const reason = `Cannot merge: the gVCF block from ${block.start + 1} to ${block.end} would ` +
        "have to be split for another input's record. Genotype the gVCFs jointly, or keep only their " +
        "variants first, as `seqs vcf view --kind` does";
      throw faultAt(record, "reference-block", reason, inputName(this.#options, input));
    });
  }
}
