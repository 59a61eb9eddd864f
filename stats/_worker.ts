import { serve } from "../internal/workers.ts";
import { RangeFile } from "./_range_file.ts";
import { countRanges, type RangeJob } from "./_ranges.ts";
import { Tally } from "./_tally.ts";

serve<RangeJob>(async (job) => {
  const qc = job.work === "qc" ? new (await import("./_qc_tally.ts")).QcTally(job.encoding) : null;
  const tally = qc ?? new Tally(job.encoding);
  const source = typeof job.source === "string" ? job.source : new URL(job.source.href);
  const file = await RangeFile.open(source, { lenient: true });
  try {
    const ends = file.stored.size === job.size ? await countRanges(file, job, tally) : undefined;
    return [ends && { counts: qc?.qcCounts() ?? tally.counts(), ends }, []];
  } finally {
    qc?.settle();
    await file.stored.close();
  }
});
