import { LF } from "../internal/ascii.ts";
import type { Destination } from "../io/destination.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import { escapeCell } from "../table/text.ts";
import { BASE_LANES } from "./_counter.ts";
import { RowWriter } from "./_row_writer.ts";
import { blocksOf, countingSweep, type DepthBlock, type DepthOptions } from "./depth.ts";
import { runsOf } from "./depth_runs.ts";
import type { PositionOptions, SortedAlignments } from "./sweep.ts";

/** Options for {@linkcode writeDepth}. */
export interface WriteDepthOptions extends DepthOptions, PositionOptions, WriteOptions {
  /**
   * `"depth"`, the default, is a row for each 1-based position, as from `samtools depth`. `"bases"`
   * has six counts in place of each depth: A, C, G, T, other and deleted. `"bedgraph"` is a row for
   * each 0-based, half-open run of one depth, and has runs of 0 only if `positions` asks for more.
   */
  format?: "depth" | "bases" | "bedgraph";
  /** Whether to start with a line of titles, or for bedGraph with a track line. */
  withHeader?: boolean;
}

/**
 * Writes depth as text, with a column for each input.
 *
 * @example Usage
 * ```ts
 * import { readSam, writeDepth } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
 * const text = new Response(readable).text();
 * const options = { regions: "chr1:1-50", format: "bedgraph" } as const;
 * await writeDepth(writable, readSam("examples/aligned.bam"), options);
 * assert.equal(await text, "chr1\t12\t44\t1\nchr1\t44\t50\t2\n");
 * ```
 */
export async function writeDepth(
  destination: Destination,
  inputs: SortedAlignments,
  options: WriteDepthOptions = {},
): Promise<void> {
  const { format = "depth", positions = "spanned" } = options;
  if (!["depth", "bases", "bedgraph"].includes(format)) {
    throw new RangeError(`Cannot use format: got ${format}, expected depth, bases or bedgraph`);
  }
  const sweep = countingSweep(inputs, options, format === "bases");
  const rows = new RowWriter();
  if (options.withHeader) {
    const names = sweep.layers.map((_, i) => escapeCell(sweep.nameOf(i) ?? "depth"));
    const byBase = (name: string): string[] =>
      BASE_LANES.map((lane) => names.length > 1 ? `${name}:${lane}` : lane);
    const titles = ["#CHROM", "POS", ...format === "bases" ? names.flatMap(byBase) : names];
    rows.text(format === "bedgraph" ? "track type=bedGraph\n" : `${titles.join("\t")}\n`);
  }
  try {
    const sink = await openOutput(destination, options);
    await committing(sink, async () => {
      if (format === "bedgraph") {
        for await (const runs of runsOf(sweep)) {
          for (const { contig, start, end, depths } of runs) {
            if (positions === "spanned" && !depths.some(Boolean)) continue;
            rows.begin(contig, start, depths.length + 1);
            rows.cell(end);
            for (const depth of depths) rows.cell(depth);
            rows.byte(LF);
          }
          if (rows.isFull) await rows.flush(sink);
        }
      } else {
        for await (const block of blocksOf(sweep, format === "bases" ? BASE_LANES.length : 1)) {
          for (let next = block.start; next < block.end;) {
            next = addRows(rows, block, next);
            if (rows.isFull) await rows.flush(sink);
          }
        }
      }
      await rows.flush(sink);
    });
  } finally {
    await sweep.close();
  }
}

/** Adds rows from a position on, until there are enough, and returns the position after them. */
function addRows(rows: RowWriter, { contig, start, end, depths }: DepthBlock, at: number): number {
  while (at < end && !rows.isFull) at += rows.counts(contig, at + 1, depths, at - start);
  return at;
}
