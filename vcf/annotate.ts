import { ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import type { Region } from "../region/region.ts";
import { Draft, parseCopy, Removal } from "./_annotation_columns.ts";
import { FromRegions } from "./_from_regions.ts";
import { FromVariants } from "./_from_variants.ts";
import { inputName, joinedContigs, type VcfInputsOptions } from "./_joined_header.ts";
import { BATCH_SIZE, overInputs, sitesOf } from "./_sites.ts";
import { LineBatch } from "./batch.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfField, VcfFilter } from "./header_lines.ts";
import { FILTER } from "./line.ts";
import { LineBuilder } from "./line_builder.ts";
import type { VcfRecords } from "./operation.ts";
import type { VariantReader, VcfReader } from "./reader.ts";
import { recordOf, type VcfRecord } from "./record.ts";
import type { VcfFields } from "./record_fields.ts";

/** Options for {@linkcode annotateVcf}, whose steps come in this order. */
export interface AnnotateVcfOptions extends VcfInputsOptions {
  /** Any of `ID`, `QUAL`, `FILTER`, `INFO`, `FORMAT` (all but `GT`), or such as `INFO/DP`. */
  remove?: readonly string[];
  /** Keys of `INFO` to declare, in place of any of those IDs. */
  infoFields?: readonly VcfField[];
  /** The same for `FORMAT`. */
  formatFields?: readonly VcfField[];
  /** The same for `FILTER`. */
  filters?: readonly VcfFilter[];
  /** Variants to copy from, where they have a record's position and one of its ALTs. Both inputs must be sorted. */
  variants?: VcfRecords;
  /** Or regions to copy from, such as those of `readBed`, in any order. They are held in memory. */
  regions?: Iterable<Region> | AsyncIterable<Region>;
  /**
   * What to copy. From variants: `ID`, `QUAL`, `FILTER`, `INFO`, a `KEY` of INFO, or `NEW:=OLD`. From
   * regions: `KEY:=property`, such as `GENE:=name`. With `+` in front, it fills only what is missing.
   */
  columns?: readonly string[];
  /** A flag of `INFO` to set on the records that any of the variants or regions matches. */
  mark?: string;
  /** Returns changes for a record, as {@linkcode VcfRecord.with} takes them, or nothing. */
  annotate?: (
    record: VcfRecord,
  ) => Partial<VcfFields> | undefined | Promise<Partial<VcfFields> | undefined>;
}

export const ANNOTATE_OPTIONS = [
  "annotate",
  "columns",
  "filters",
  "formatFields",
  "infoFields",
  "mark",
  "names",
  "regions",
  "remove",
  "variants",
] as const;

/**
 * Returns the variants with annotations removed, copied from other variants or from regions, or made
 * by a function. Values for each allele go to the same allele, wherever it stands in ALT.
 *
 * @example Usage
 * ```ts
 * import { annotateVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const genes = [{ contig: "chr1", start: 0, end: 500, name: "abcA" }];
 * const annotated = annotateVcf([{ contig: "chr1", start: 6, ref: "ACC", alts: ["A"] }], {
 *   regions: genes,
 *   columns: ["GENE:=name"],
 *   infoFields: [{ id: "SPAN", number: 1, type: "Integer" }],
 *   annotate: ({ start, end }) => ({ info: { SPAN: end - start } }),
 * });
 * for await (const { info } of annotated) assert.deepEqual(info, { GENE: ["abcA"], SPAN: 3 });
 * ```
 */
export function annotateVcf(records: VcfRecords, options: AnnotateVcfOptions): VcfReader {
  const { variants, regions, columns = [], mark, annotate } = checkKnownOptions(
    options,
    ANNOTATE_OPTIONS,
  );
  if (variants && regions) {
    throw new TypeError("Cannot copy from both variants and regions at once");
  }
  if (Boolean(variants ?? regions) !== (columns.length > 0 || mark !== undefined)) {
    throw new TypeError(
      "Cannot annotate: expected both a source and columns or a mark, or neither",
    );
  }
  columns.forEach(parseCopy);
  const removal = new Removal(options.remove ?? []);
  const fromRegions = regions && new FromRegions(columns);
  return overInputs(
    variants ? [records, variants] : [records],
    options,
    async function* (readers, headers) {
      const fromVariants = headers[1] &&
        new FromVariants(headers[1], columns, inputName(options, 1));
      let header = declared(removal.header(headers[0]!, options.onWarning), options);
      const copied = fromVariants?.fields ?? fromRegions?.fields(header) ?? [];
      const flag: VcfField[] = mark === undefined
        ? []
        : [{ id: mark, number: 0, type: "Flag", description: "Has a match among the annotations" }];
      const hasFilters = fromVariants?.copies.some(({ column }) => column === FILTER);
      header = extendedBy(header, [...copied, ...flag], hasFilters ? headers[1]!.filters : []);
      await fromRegions?.load(regions!, header, options.signal);
      yield header;

      const [builder, scratch] = [new LineBuilder(), new LineBuilder()];
      const sites = variants
        ? sitesOf(readers, joinedContigs(headers, options), options, true)
        : unmatched(readers[0]!);
      let [isMatched, contig] = [false, ""];
      for await (const [own, others] of sites) {
        for (const record of own!) {
          const draft = new Draft(record);
          removal.apply(draft);
          if (fromVariants?.apply(draft, record, others!) ?? fromRegions?.apply(draft, record)) {
            isMatched = true;
            if (mark) draft.info.set(mark, undefined);
          }
          contig ||= record.contig;
          if (annotate) {
            const drafted = recordOf(draft.addTo(scratch.clear()).bytes(), header);
            builder.add(drafted.with(await annotate(drafted) ?? {}).bytes).endLine();
          } else draft.addTo(builder).endLine();
        }
        if (builder.size >= BATCH_SIZE) yield LineBatch.take(builder, header);
      }
      yield LineBatch.take(builder, header);
      if ((variants || regions) && contig && !isMatched) {
        const reason = `No annotation matched any record. Do they name contigs as in ${
          quote(contig)
        }?`;
        options.onWarning?.(new ParseError("no-match", reason));
      }
    },
  );
}

async function* unmatched(reader: VariantReader): AsyncGenerator<VcfRecord[][]> {
  for await (const batch of reader.lend()) {
    for (let next = 0, records; next < batch.length; next += records.length) {
      yield [records = batch.decode(next)];
    }
  }
}

/** Of lines with one ID, the last is kept, in the place of the first. */
function byId<T extends { id: string }>(...lists: (readonly T[] | undefined)[]): T[] {
  return [...new Map(lists.flatMap((list) => list ?? []).map((line) => [line.id, line])).values()];
}

function declared(header: VcfHeader, options: AnnotateVcfOptions): VcfHeader {
  return header.with({
    infoFields: byId(header.infoFields, options.infoFields),
    formatFields: byId(header.formatFields, options.formatFields),
    filters: byId(header.filters, options.filters),
  });
}

/** Declares what is not yet. A key must not come to hold values of two kinds. */
function extendedBy(
  header: VcfHeader,
  fields: VcfField[],
  filters: readonly VcfFilter[],
): VcfHeader {
  for (const { id, number, type } of fields) {
    const known = header.infoField(id);
    if (!known || (known.type === type && known.number === number)) continue;
    const reason =
      `Cannot set INFO/${id}: it is Number=${known.number},Type=${known.type}, and the ` +
      `new values are Number=${number},Type=${type}. Remove it first, or copy to NEW:=${id}`;
    throw new ParseError("header-mismatch", reason);
  }
  return header.with({
    infoFields: byId(header.infoFields, fields, header.infoFields),
    filters: byId(header.filters, filters, header.filters),
  });
}
