import { encodeText } from "../internal/text.ts";
import { committing, openOutput } from "../io/output.ts";
import { IndexedTabix } from "../region/indexed_tabix.ts";
import type { RegionLike } from "../region/region.ts";
import { toSource } from "./_places.ts";
import type { FetchJob } from "./commands/fetch.ts";

/** Writes the lines that overlap some regions, as tabix does. */
export async function fetchLines(
  job: FetchJob,
  place: string | URL,
  regions: RegionLike[],
): Promise<void> {
  const [, options] = job.open(job.inputs[0]!);
  const index = options.index === undefined ? undefined : toSource(options.index);
  const verify = options.verify || undefined;
  const file = await IndexedTabix.open(place, { ...options, index, verify });
  try {
    if (regions.length === 0) job.note("warning: the file of regions has none");
    const lines = file.query(regions, { ...options, separately: !options.mergeRegions });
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
