import { serve } from "../internal/workers.ts";
import { countRanges, type RangeJob } from "./_ranges.ts";
import { Tally } from "./_tally.ts";

serve<RangeJob>(async (job) => {
  const qc = job.work === "qc" ? new (await import("./_qc_tally.ts")).QcTally(job.encoding) : null;
  const tally = qc ?? new Tally(job.encoding);
  const ends = await countRanges(job, tally).finally(() => qc?.settle());
  return [ends && { counts: qc?.qcCounts() ?? tally.counts(), ends }, []];
});
