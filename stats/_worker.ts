import { serve } from "../internal/workers.ts";
import { countRanges, type RangeJob } from "./_ranges.ts";

serve<RangeJob>(async (job) => [await countRanges(job), []]);
