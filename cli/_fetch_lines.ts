import { encodeText } from "../internal/text.ts";
import { committing, openOutput } from "../io/output.ts";
import { IndexedTabix } from "../region/indexed_tabix.ts";
import type { RegionLike } from "../region/region.ts";
import { allRegions, type FetchJob, FOR_FASTA } from "./_fetch_options.ts";
import { refuseFlags, toSeekable } from "./_indexed.ts";
import { toSource } from "./_places.ts";

/** Writes the lines that overlap some regions, as tabix does. */
export async function fetchLines(job: FetchJob, regions: AsyncIterable<RegionLike>): Promise<void> {
  refuseFlags(job.options, [...FOR_FASTA, "reference"], "lines");
  const wanted = await allRegions(job, regions);
  const [, options] = job.open(job.inputs[0]!);
  const index = options.index === undefined ? undefined : toSource(options.index);
  const verify = options.verify || undefined;
  const file = await IndexedTabix.open(toSeekable(job.inputs[0]!), { ...options, index, verify });
  try {
    const lines = file.query(wanted, { ...options, separately: !options.mergeRegions });
    job.yieldTerminal();
    const sink = await openOutput(job.output, options);
    await committing(sink, async () => {
      if (options.withHeader) await sink.write(encodeText([...file.header, ""].join("\n")));
      for await (const batch of lines.batches({ reuse: true })) await sink.write(batch.toBytes());
    });
  } finally {
    await file.close();
  }
}
