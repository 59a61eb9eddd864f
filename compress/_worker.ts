import { serve } from "../internal/workers.ts";
import { type Forget, forget, type Job, runJob } from "./_jobs.ts";

serve<Job | Forget>(async (job) => {
  if (job.kind === "forget") return [forget(job), []];
  return [await runJob(job), [job.input.buffer, job.output.buffer]];
});
