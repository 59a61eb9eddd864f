/** Random access to VCF text: tabix finds the lines, and the parser makes records of them. */

import { ParseError } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import type { SeekableSource } from "../io/random_access.ts";
import { TextWindow } from "../io/text_window.ts";
import { IndexedTabix } from "../region/indexed_tabix.ts";
import type { BinnedOptions } from "../region/open_index.ts";
import type { Span } from "../region/spans.ts";
import type { LineBatch } from "./batch.ts";
import { VcfHeader } from "./header.ts";
import type { Line } from "./line.ts";
import { VcfParser } from "./parser.ts";
import type { VariantAccess } from "./variant_access.ts";

export async function openText(
  source: SeekableSource,
  name: string | undefined,
  options: BinnedOptions,
): Promise<VariantAccess> {
  const text = await IndexedTabix.open(source, {
    ...options,
    signal: options.signal,
    preset: "vcf",
  });
  let header: VcfHeader;
  try {
    header = headerOf(text);
  } catch (error) {
    await text.close();
    if (!(error instanceof ParseError)) throw error;
    throw new ParseError(error.code, error.reason, { source: name, line: error.line });
  }
  async function* overlapping(contig: string, spans: readonly Span[]): AsyncGenerator<LineBatch> {
    const slabs = new Slabs();
    const window = new TextWindow(slabs.bytes(), name);
    window.ready = true;
    const parser = new VcfParser(window, slabs, options);
    const overlaps = overlapTest(spans, header);
    const lines = text.query(spans.map(({ start, end }) => ({ contig, start, end })));
    try {
      for await (const found of lines.batches({ reuse: true })) {
        const bytes = found.toBytes();
        window.room(bytes.length).set(bytes);
        window.commit(bytes.length);
        try {
          for (const batch of parser.batches(header)) if (batch.keep(overlaps).length) yield batch;
        } catch (error) {
          // The parser counts lines and bytes from the start of the query, which would mislead.
          if (!(error instanceof ParseError)) throw error;
          throw new ParseError(error.code, error.reason, {
            source: name,
            recordId: error.recordId,
          });
        }
      }
    } finally {
      slabs.release();
    }
  }
  const { contigs } = text;
  return { header, contigs, overlapping, counts: () => text.counts(), close: () => text.close() };
}

function headerOf({ header, preset }: IndexedTabix): VcfHeader {
  const last = header.findIndex((line) => /^#CHROM/i.test(line));
  if (last < 0) {
    throw new ParseError("invalid-header", "Cannot parse VCF: its header has no #CHROM line");
  }
  if (preset !== "vcf") {
    const reason = "Cannot use the index: it was not made for VCF, so it misses the ends of long " +
      "variants. `seqs index` makes a new one";
    throw new ParseError("stale-index", reason);
  }
  return new VcfHeader(header.slice(0, last + 1).join("\n"));
}

/** Tabix knows no version, and so may reach further than a record's `end`. Lines come in order. */
function overlapTest(spans: readonly Span[], header: VcfHeader): (line: Line) => boolean {
  let next = 0;
  return (line) => {
    const start = Math.max(line.start(), 0);
    while (next < spans.length - 1 && spans[next]!.end <= start) next++;
    return start >= spans[next]!.start || line.reach(header) > spans[next]!.start;
  };
}
