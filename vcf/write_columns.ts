import { checkOptions, type ParseError, quote } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import { columnFormat, csvCell } from "../table/column_format.ts";
import { type Column, columnOf, Cut } from "./_columns.ts";
import { BATCH_SIZE } from "./_sites.ts";
import type { VcfHeader } from "./header.ts";
import { toVcfReader, type VcfRecords } from "./operation.ts";

/** Options for {@linkcode writeVcfColumns}. */
export interface WriteVcfColumnsOptions extends WriteOptions {
  /**
   * Any of `CHROM`, `POS` (1-based), `POS0` (0-based), `END` (1-based, inclusive), `ID`, `REF`,
   * `ALT`, `QUAL`, `FILTER`, `KIND`, `INFO` and `INFO/KEY`; and for each sample, `FORMAT/KEY` and
   * `TGT`, its genotype in bases. A bare `KEY` is looked for in `INFO` first. With `SAMPLE` each
   * sample has its own row, and else its own columns. Default: `CHROM` to `FILTER`.
   */
  columns?: readonly string[];
  /**
   * TSV and CSV have values as written, and JSON Lines as the header types them. Default: what a
   * path's extension says, or else `tsv`.
   */
  format?: "tsv" | "csv" | "jsonl";
  /** Leaves out the row of column names. */
  omitHeader?: boolean;
  /** Called for an `INFO/KEY` or `FORMAT/KEY` that the header does not declare. */
  onWarning?: (warning: ParseError) => void;
}

const FIXED = ["CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER"];

/**
 * Writes variants as a table, and returns the number of rows. An unknown column is a `RangeError`.
 *
 * @example Usage
 * ```ts
 * import { writeVcfColumns } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * const records = [{ contig: "chr1", start: 6, ref: "A", alts: ["G"], info: { DP: 9 } }];
 * await writeVcfColumns(path, records, { columns: ["POS", "KIND", "DP"], format: "csv" });
 * assert.equal(await Deno.readTextFile(path), "POS,KIND,DP\n7,snv,9\n");
 * ```
 */
export async function writeVcfColumns(
  destination: Destination,
  records: VcfRecords,
  options: WriteVcfColumnsOptions = {},
): Promise<number> {
  const reader = toVcfReader(records);
  try {
    const format = columnFormat(checkOptions(options).format, destination);
    const header = await reader.header();
    const { cells, rowsEach } = layOut(header, options);
    const join = (texts: string[]): string =>
      format === "tsv" ? texts.join("\t") : texts.map(csvCell).join();
    const rowOf = (cut: Cut, row: number): string =>
      format === "jsonl"
        ? JSON.stringify(Object.fromEntries(
          cells.map(({ name, column, sample }) => [name, column.value(cut, sample ?? row) ?? null]),
        ))
        : join(cells.map(({ column, sample }) => column.text(cut, sample ?? row)));
    const sink = await openOutput(destination, options);
    return await committing(sink, async () => {
      let text = format === "jsonl" || options.omitHeader
        ? ""
        : `${join(cells.map((c) => c.name))}\n`;
      let count = 0;
      const flush = (): Promise<void> => {
        const bytes = encodeText(text);
        text = "";
        return sink.write(bytes);
      };
      await reader.drain(async (batch) => {
        for (let i = 0; i < batch.length; i++, count += rowsEach) {
          const cut = new Cut(batch.record(i), batch.line(i));
          for (let row = 0; row < rowsEach; row++) text += `${rowOf(cut, row)}\n`;
          if (text.length >= BATCH_SIZE) await flush();
        }
      }, options.signal);
      await flush();
      return count;
    });
  } catch (error) {
    await reader.close(error);
    throw error;
  }
}

/** The columns of samples come last, a sample at a time, unless each sample has a row. */
function layOut(
  header: VcfHeader,
  { columns: names = FIXED, onWarning }: WriteVcfColumnsOptions,
): { cells: { name: string; column: Column; sample?: number }[]; rowsEach: number } {
  if (!Array.isArray(names) || names.length === 0) {
    throw new TypeError(`Cannot use columns: got ${quote(String(names))}, expected some names`);
  }
  const columns = names.map((name) => columnOf(name, header, onWarning));
  const ofSamples = columns.filter((column) => column.isOfSample);
  if (ofSamples.length > 0 && header.samples.length === 0) {
    throw new RangeError(`Cannot list ${quote(ofSamples[0]!.name)}: the input has no samples`);
  }
  const cells = columns.map((column) => ({ name: column.name, column }));
  if (names.includes("SAMPLE")) return { cells, rowsEach: header.samples.length };
  const wide = header.samples.flatMap((owner, sample) =>
    ofSamples.map((column) => {
      return { name: `${owner}:${column.name.replace(/^(FORMAT|FMT)\//, "")}`, column, sample };
    })
  );
  return { cells: [...cells.filter(({ column }) => !column.isOfSample), ...wide], rowsEach: 1 };
}
